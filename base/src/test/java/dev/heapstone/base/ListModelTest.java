package dev.heapstone.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Makes random calls on each kind of list and on an {@link ArrayList}, and compares them. */
class ListModelTest {
  /** Each is equal only to itself, so the model compares as the lists do. */
  private enum Token {
    A,
    B,
    C,
    D,
    E,
    F
  }

  private static final Comparator<Token> BY_PAIR = Comparator.comparingInt(ListModelTest::pair);
  private static final int STEPS = 3000;

  private Random random;
  private List<Token> model;

  private static int pair(Token token) {
    return token == null ? -1 : "ABCDEF".indexOf(token.name()) / 2;
  }

  private static boolean isLow(Token token) {
    return pair(token) == 0;
  }

  private void begin(int seed, int size) {
    random = new Random(seed);
    model = new ArrayList<>(Arrays.asList(tokens(size)));
  }

  private Token token() {
    int pick = random.nextInt(7);
    return pick == 6 ? null : Token.valueOf("ABCDEF".substring(pick, pick + 1));
  }

  private Token[] tokens(int count) {
    return Stream.generate(this::token).limit(count).toArray(Token[]::new);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aBulkListFollowsTheModel(int seed) {
    begin(seed, 0);
    BulkList<Token> list = BulkList.New();
    XSequence<Token> view = list.view();
    for (int step = 0; step < STEPS; step++) {
      List<Token> before = new ArrayList<>(model);
      XSequence<Token> immutable = list.immure();
      grow(list);
      if (!model.isEmpty()) {
        overwrite(list);
        shrink(list);
      }
      read(list);
      read(view);
      assertThat(immutable.old()).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 9})
  void anAccessorAndItsArrayFollowTheModel(int size) {
    begin(size, size);
    Token[] array = model.toArray(Token[]::new);
    ArrayAccessor<Token> list = new ArrayAccessor<>(array);
    for (int step = 0; step < STEPS; step++) {
      overwrite(list);
      read(list);
      assertThat(Arrays.asList(array)).isEqualTo(model);
    }
  }

  @Test
  void aRangeChangesItsPartAlone() {
    begin(4, 12);
    List<Token> whole = model;
    BulkList<Token> list = BulkList.New(whole);
    XSettingList<Token> range = list.range(1, 11).range(2, 9);
    model = whole.subList(3, 10);
    for (int step = 0; step < STEPS; step++) {
      overwrite(range);
      read(range);
      assertThat(list.old()).isEqualTo(whole);
    }
  }

  private void grow(BulkList<Token> list) {
    Token[] some = tokens(1 + random.nextInt(4));
    List<Token> all = Arrays.asList(some);
    List<Token> tail = all.subList(1, some.length);
    int at = random.nextInt(model.size() + 1);
    int end = model.size();
    switch (random.nextInt(14)) {
      case 0 -> inserted(list.add(some[0]), end, all.subList(0, 1));
      case 1 -> inserted(list.input(at, some[0]), at, all.subList(0, 1));
      case 2 -> inserted(list.preput(some[0]), 0, all.subList(0, 1));
      case 3 -> inserted(list.nullInput(at), at, Collections.singletonList(null));
      case 4 -> inserted(list.putAll(some), end, all);
      case 5 -> inserted(list.putAll(some, 1, tail.size()), end, tail);
      case 6 -> inserted(list.putAll(BulkList.New(all)), end, all);
      case 7 -> inserted(list.preputAll(some), 0, all);
      case 8 -> inserted(list.preputAll(some, 1, tail.size()), 0, tail);
      case 9 -> inserted(list.preputAll(BulkList.New(all)), 0, all);
      case 10 -> inserted(list.inputAll(at, some), at, all);
      case 11 -> inserted(list.inputAll(at, some, 1, tail.size()), at, tail);
      case 12 -> inserted(list.inputAll(at, list.view(0, at)), at, model.subList(0, at));
      default -> assertThat(list.optimize()).isEqualTo(end);
    }
  }

  /** A call answers with true, with the count of new elements, or with the list. */
  private void inserted(Object answer, int at, List<Token> elements) {
    long count = elements.size();
    model.addAll(at, new ArrayList<>(elements));
    assertThat(answer).isIn(true, count, BulkList.New(model));
  }

  private void shrink(BulkList<Token> list) {
    int size = model.size();
    int at = random.nextInt(size);
    int length = random.nextInt(size - at + 1);
    Token token = token();
    List<Token> some = Arrays.asList(tokens(3));
    switch (random.nextInt(24)) {
      case 0 -> assertThat(list.removeAt(at)).isSameAs(model.remove(at));
      case 1 -> assertThat(list.pinch()).isSameAs(model.remove(0));
      case 2 -> assertThat(list.pick()).isSameAs(model.remove(size - 1));
      case 3 -> assertThat(list.removeOne(token)).isEqualTo(model.remove(token));
      case 4 -> assertThat(list.retrieve(token)).isSameAs(model.remove(token) ? token : null);
      case 5 -> assertThat(list.remove(token)).isEqualTo(removed(own -> own == token));
      case 6 -> assertThat(list.removeAll(BulkList.New(some))).isEqualTo(removed(some::contains));
      case 7 ->
          assertThat(list.retainAll(BulkList.New(some)))
              .isEqualTo(removed(own -> !some.contains(own)));
      case 8 -> {
        model = new ArrayList<>(new LinkedHashSet<>(model));
        assertThat(list.removeDuplicates()).isEqualTo(size - model.size());
      }
      case 9 -> {
        list.removeRange(at, length);
        model.subList(at, at + length).clear();
      }
      case 10 -> {
        list.retainRange(at, length);
        model = new ArrayList<>(model.subList(at, at + length));
      }
      case 11 -> {
        assertThat(list.moveTo(new BulkList<Token>(), ListModelTest::isLow).old())
            .isEqualTo(model.stream().filter(ListModelTest::isLow).toList());
        model.removeIf(ListModelTest::isLow);
      }
      case 12 -> {
        Token moved = model.remove(at);
        assertThat(list.moveSelection(new BulkList<Token>(), at, at)).containsExactly(moved, moved);
      }
      case 13 -> {
        assertThat(list.process(new BulkList<Token>()).old()).isEqualTo(model);
        model.clear();
      }
      default -> assertThat(list.currentFreeCapacity()).isNotNegative();
    }
  }

  private int removed(Predicate<Token> predicate) {
    int before = model.size();
    model.removeIf(predicate);
    return before - model.size();
  }

  private void overwrite(XSettingList<Token> list) {
    int length = 1 + random.nextInt(model.size());
    int a = random.nextInt(model.size() - length + 1);
    int b = random.nextInt(model.size() - length + 1);
    Token token = token();
    Token other = token();
    List<Token> run = new ArrayList<>(model.subList(a, a + length));
    List<Token> target = model.subList(b, b + length);
    switch (random.nextInt(12)) {
      case 0 -> assertThat(list.set(a, token)).isEqualTo(model.set(a, token) != token);
      case 1 -> {
        list.set(b, list, a, length);
        Collections.copy(target, run);
      }
      case 2 -> {
        list.fill(b, length, token);
        Collections.fill(target, token);
      }
      case 3 -> {
        list.shiftBy(a, (long) b - a, length);
        model.subList(a, a + length).clear();
        model.addAll(b, run);
      }
      case 4 -> {
        list.shiftTo(a, b);
        model.add(b, model.remove(a));
      }
      case 5 -> {
        int apart = Math.min(length, Math.abs(a - b));
        list.swap(a, b, apart);
        IntStream.range(0, apart).forEach(step -> Collections.swap(model, a + step, b + step));
      }
      case 6 -> {
        list.reverse();
        Collections.reverse(model);
      }
      case 7 -> {
        list.sort(BY_PAIR);
        model.sort(BY_PAIR);
      }
      case 8 -> {
        assertThat(list.replace(token, other)).isEqualTo(Collections.frequency(model, token));
        Collections.replaceAll(model, token, other);
      }
      case 9 -> {
        assertThat(list.replaceOne(model.get(a), other)).isTrue();
        model.set(model.indexOf(model.get(a)), other);
      }
      default -> {
        Token[] fresh = tokens(length);
        list.setAll(b, fresh);
        Collections.copy(target, Arrays.asList(fresh));
      }
    }
  }

  private void read(XSequence<Token> list) {
    Token token = token();
    List<Token> some = Arrays.asList(tokens(3));
    List<Boolean> lows = model.stream().map(ListModelTest::isLow).toList();
    Token max = model.isEmpty() ? null : Collections.max(model, BY_PAIR);
    Token min = model.isEmpty() ? null : Collections.min(model, BY_PAIR);
    assertThat(list.old()).isEqualTo(model);
    assertThat(list.toArray(Token.class)).isEqualTo(model.toArray());
    assertThat(list).hasToString(model.toString()).hasSameHashCodeAs(model).isEqualTo(list.copy());
    assertThat(list.toReversed().toReversed().old()).isEqualTo(model);
    assertThat(list.peek()).isSameAs(list.toReversed().poll());
    assertThat(list.indexOf(token)).isEqualTo(model.indexOf(token));
    assertThat(list.lastIndexOf(token)).isEqualTo(model.lastIndexOf(token));
    assertThat(list.scan(ListModelTest::isLow)).isEqualTo(lows.lastIndexOf(true));
    assertThat(list.applies(ListModelTest::isLow)).isEqualTo(!lows.contains(false));
    assertThat(list.count(token)).isEqualTo(Collections.frequency(model, token));
    assertThat(list.nullContained()).isEqualTo(model.contains(null));
    assertThat(list.containsAll(BulkList.New(some))).isEqualTo(model.containsAll(some));
    assertThat(list.max(BY_PAIR)).isSameAs(max);
    assertThat(list.min(BY_PAIR)).isSameAs(min);
    assertThat(list.maxIndex(BY_PAIR)).isEqualTo(model.indexOf(max));
    assertThat(list.minIndex(BY_PAIR)).isEqualTo(model.indexOf(min));
    assertThat(list.isSorted(BY_PAIR))
        .isEqualTo(model.stream().sorted(BY_PAIR).toList().equals(model));
    assertThat(list.distinct(new BulkList<Token>()).old())
        .isEqualTo(model.stream().distinct().toList());
  }
}
