package dev.heapstone.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenAdressingMiniSetTest {
  private final OpenAdressingMiniSet<Object> set = OpenAdressingMiniSet.New();

  @ParameterizedTest
  @ValueSource(ints = {2, 9, 200})
  void itFollowsAnIdentityHashMap(int candidates) {
    Random random = new Random(candidates);
    List<Object> twins = new ArrayList<>(Collections.singleton(null));
    Stream.generate(ArrayList<Object>::new).limit(candidates).forEach(twins::add);
    Set<Object> model = Collections.newSetFromMap(new IdentityHashMap<>());
    XGettingCollection<Object> view = set.view();
    for (int step = 0; step < 10_000; step++) {
      Object element = twins.get(random.nextInt(twins.size()));
      Object other = twins.get(random.nextInt(twins.size()));
      switch (random.nextInt(12)) {
        case 0 -> assertThat(set.removeOne(element)).isEqualTo(model.remove(element));
        case 1 ->
            assertThat(set.retrieve(element)).isSameAs(model.remove(element) ? element : null);
        case 2 -> assertThat(set.putGet(element)).isSameAs(model.add(element) ? null : element);
        case 3 -> assertThat(model.isEmpty() || model.remove(set.fetch())).isTrue();
        case 4 ->
            assertThat(set.removeAll(BulkList.New(element, other)))
                .isEqualTo((model.remove(element) ? 1 : 0) + (model.remove(other) ? 1 : 0));
        case 5 ->
            assertThat(set.old().removeIf(own -> own == other)).isEqualTo(model.remove(other));
        case 6 ->
            assertThat(step % 20 == 0 ? set.optimize() : set.currentCapacity())
                .isGreaterThanOrEqualTo(model.size());
        default -> assertThat(set.add(element)).isEqualTo(model.add(element));
      }
      assertThat(view.contains(other)).isEqualTo(model.contains(other));
      assertThat(view.size()).isEqualTo(model.size());
      assertThat(view.countBy(model::contains)).isEqualTo(model.size());
    }
  }

  @Test
  void addingAndRemovingByTurnsKeepsItSmall() {
    set.addAll(new Object(), new Object(), new Object());
    for (int turn = 0; turn < 10_000; turn++) {
      set.add(new Object());
      set.fetch();
    }
    assertThat(set.currentCapacity()).isLessThanOrEqualTo(8);
  }

  @Test
  @Timeout(value = 30, threadMode = ThreadMode.SEPARATE_THREAD)
  void anElementThatComesAndGoesUsesUpNoRoom() {
    Object element = new Object();
    long capacity = set.ensureCapacity(1 << 20).currentCapacity();

    assertThat(
            Stream.generate(() -> set.add(element) && set.removeOne(element))
                .limit(capacity)
                .allMatch(changed -> changed))
        .isTrue();
    assertThat(set.ensureFreeCapacity(capacity - 1).currentCapacity()).isEqualTo(capacity);
  }

  @Test
  void addingSeveralCanBeChained() {
    String[] array = {"a", "b", "c"};
    OpenAdressingMiniSet<Object> chained =
        set.addAll(array, 0, 1).putAll(array, 2, 1).addAll(set).putAll("c", "d").putAll(set);

    assertThat(chained).isSameAs(set).containsExactlyInAnyOrder("a", "c", "d");
    assertThat(set.replace("b")).isNull();
    assertThat(set.deduplicate("b")).isSameAs(set.replace("b")).isEqualTo("b");
  }

  @Test
  void aLargeSetIsFetchedEmpty() {
    Stream.generate(Object::new).limit(300_000).forEach(set);
    assertThat(Stream.generate(set::pinch).takeWhile(Objects::nonNull).count()).isEqualTo(300_000);
  }

  @Test
  void ensuredCapacityLasts() {
    long capacity = set.ensureFreeCapacity(100).currentCapacity();
    Stream.generate(Object::new).limit(100).forEach(set);
    assertThat(set.currentCapacity()).isEqualTo(capacity);
    set.truncate();
    assertThat(set.currentCapacity()).isOne();
    assertThatIllegalArgumentException().isThrownBy(() -> OpenAdressingMiniSet.New(-1));
  }

  @Test
  void copiesGoTheirOwnWayAndViewsAreReadOnly() {
    set.addAll("a", "b", "a");
    XGettingCollection<Object> immutable = set.immure();
    OpenAdressingMiniSet<Object> copy = set.copy();
    assertThat(copy.equals(set, Equalator.identity())).isTrue();

    assertThat(set.retainAll(BulkList.New("b", "c"))).isOne();

    assertThat(set).containsExactly("b");
    assertThat(copy).containsExactlyInAnyOrder("a", "b");
    assertThat(immutable.immure()).isSameAs(immutable).containsExactlyInAnyOrder("a", "b");
    for (XGettingCollection<Object> fixed : List.of(set.view(), immutable)) {
      assertThatThrownBy(() -> fixed.old().add("c")).hasMessage("This set is read-only");
      assertThatThrownBy(() -> fixed.old().removeIf(any -> true))
          .isInstanceOf(UnsupportedOperationException.class);
    }
  }
}
