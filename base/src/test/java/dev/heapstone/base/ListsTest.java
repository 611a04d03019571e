package dev.heapstone.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListsTest {
  private final BulkList<String> list = BulkList.New("a", "b", "c");

  @Test
  void elementsAreComparedByIdentityUnlessAnEqualatorIsGiven() {
    String twin = String.valueOf(new char[] {'a'});
    BulkList<String> twins = BulkList.New(twin, "b", "c");

    assertThat(list.contains(twin)).isFalse();
    assertThat(list.seek(twin)).isNull();
    assertThat(list.old().contains(twin)).isTrue();
    assertThat(list.equals(twins, Equalator.identity())).isFalse();
    assertThat(list.equals(twins, Objects::equals)).isTrue();
    assertThat(list.equals(twins.view(), Objects::equals)).isFalse();
    assertThat(list.equalsContent(twins.view(), Objects::equals)).isTrue();
    assertThat(list.copy().addAll(twins).removeDuplicates()).isEqualTo(2);
    assertThat(list.copy().addAll(twins).removeDuplicates(Objects::equals)).isEqualTo(3);
    assertThat(list.except(twins, Equalator.identity(), BulkList.New())).containsExactly("a");
    assertThat(list.except(twins, Objects::equals, BulkList.New())).isEmpty();
  }

  @Test
  void aCollectionIsATarget() {
    BulkList<Integer> odd = BulkList.New(1, 3, 5);
    BulkList<Integer> low = BulkList.New(1, 2, 3);

    BulkList<Integer> union = odd.union(low, Equalator.identity(), BulkList.New());

    assertThat(union).containsExactly(1, 3, 5, 2);
    assertThat(odd.intersect(low, Equalator.identity(), BulkList.New())).containsExactly(1, 3);
    assertThat(low.filterTo(BulkList.New(), number -> number > 1)).containsExactly(2, 3);
    assertThat(low.copySelection(BulkList.New(), 2, 0)).containsExactly(3, 1);
    assertThat(low.join((number, text) -> text.append(number), new StringBuilder()))
        .hasToString("123");
    assertThat(low.copyTo(low)).containsExactly(1, 2, 3, 1, 2, 3);
  }

  @Test
  void eachWayToMakeAListGivesItsElements() {
    String[] array = {"a", "b", "c"};

    assertThat(
            List.of(
                new BulkList<>(array),
                new BulkList<>(list),
                BulkList.New(List.of(array)),
                X.Enum("a", "b", "a", "c")))
        .containsOnly(list);
    assertThat(new BulkList<>(8, array, 1, 2)).containsExactly("b", "c");
    assertThat(new BulkList<>(Integer.valueOf(7))).containsExactly(7);
    assertThat(BulkList.NewFromSingle(array).get()).isSameAs(array);
    assertThat(BulkList.New(7)).isEmpty();
  }

  @Test
  void capacityGrowsToAPowerOfTwoAndIsGivenUpOnRequest() {
    assertThat(list.ensureFreeCapacity(30).currentCapacity()).isEqualTo(64);
    list.clear();
    assertThat(list.currentCapacity()).isEqualTo(64);
    list.truncate();
    assertThat(list.currentCapacity()).isEqualTo(BulkList.New().currentCapacity());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BulkList.New(-1))
        .withMessageContaining("-1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> list.addAll("a").ensureFreeCapacity(Long.MAX_VALUE));
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, 4, 1L << 32, Long.MAX_VALUE, Long.MIN_VALUE})
  void aBadIndexChangesNothing(long bad) {
    list.ensureCapacity(10);
    List<Runnable> calls =
        List.of(
            () -> list.at(bad),
            () -> list.set(bad, "x"),
            () -> list.setAll(bad, "x"),
            () -> list.set(0, list, bad, 1),
            () -> list.fill(1, bad, "x"),
            () -> list.insert(bad, "x"),
            () -> list.insertAll(bad, "x", "y"),
            () -> list.removeAt(bad),
            () -> list.removeRange(1, bad),
            () -> list.retainRange(bad, 1),
            () -> list.removeSelection(new long[] {0, bad}),
            () -> list.swap(0, bad),
            () -> list.shiftBy(0, bad),
            () -> list.listIterator(bad),
            () -> list.view(0, bad),
            () -> list.range(1, 2).at(bad));
    for (Runnable call : calls) {
      assertThatIndexOutOfBoundsException().isThrownBy(call::run);
    }
    assertThat(list).containsExactly("a", "b", "c");
  }

  @Test
  void runsThatOverlapAreNotSwapped() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> list.swap(0, 1, 2))
        .withMessageContaining("overlap");
  }

  @Test
  void anEmptyListThrowsOrGivesNull() {
    list.clear();

    assertThatThrownBy(list::get).isInstanceOf(NoSuchElementException.class);
    assertThatThrownBy(list::fetch).isInstanceOf(NoSuchElementException.class);
    assertThatIndexOutOfBoundsException().isThrownBy(list::first);
    assertThatIndexOutOfBoundsException().isThrownBy(list::pop);
    assertThat(Arrays.asList(list.poll(), list.peek(), list.pinch(), list.pick()))
        .containsOnlyNulls();
  }

  @Test
  void viewsAndImmutableCopiesLetNoChangeThrough() {
    for (XSequence<String> fixed : List.of(list.view(), list.view(0, 2), list.immure())) {
      Iterator<String> elements = fixed.iterator();
      elements.next();
      assertThat(fixed).isNotInstanceOfAny(XSettingList.class, XCollection.class);
      assertThatThrownBy(elements::remove).isInstanceOf(UnsupportedOperationException.class);
      assertThatThrownBy(() -> fixed.old().set(0, "x")).hasMessage("This list is read-only");
    }
    XSequence<String> immutable = list.immure();
    assertThat(immutable.immure()).isSameAs(immutable);
  }

  @Test
  void aPartialViewShrinksWithItsList() {
    XSequence<String> tail = list.view(1, 3);
    list.fetch();
    assertThat(tail).containsExactly("c");
    list.clear();
    assertThat(tail).isEmpty();
  }

  @Test
  void anIterationOutlastsChanges() {
    List<String> seen = new ArrayList<>();
    for (String element : list) {
      seen.add(element);
      list.clear();
    }
    assertThat(seen).containsExactly("a");
  }

  @Test
  void aPredicateThatThrowsRemovesNothing() {
    assertThatThrownBy(() -> list.removeBy(text -> text.equals("a") || text.charAt(1) == 'x'))
        .isInstanceOf(StringIndexOutOfBoundsException.class);
    assertThat(list).containsExactly("a", "b", "c");
  }

  @Test
  void anAccessorSharesItsArrayButNotWithItsCopies() {
    String[] array = {"b", "a"};
    ArrayAccessor<String> accessor = new ArrayAccessor<String>().setArray(array);
    ArrayAccessor<String> copy = accessor.copy();

    assertThat(accessor.sort(Comparator.naturalOrder()).getArray())
        .isSameAs(array)
        .containsExactly("a", "b");
    assertThat(copy).containsExactly("b", "a");
    assertThat(accessor.isFull()).isTrue();
    assertThatThrownBy(() -> accessor.old().add("c")).hasMessageContaining("size");
  }

  @Test
  void anAccessorCopiesARunToAnArray() {
    ArrayAccessor<String> accessor = new ArrayAccessor<>("a", "b", "c");

    assertThat(accessor.rngCopyTo(1, 2, new String[4], 1)).containsExactly(null, "b", "c", null);
    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> accessor.rngCopyTo(2, 2, new String[4], 0));
    assertThatThrownBy(() -> accessor.at(3))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class)
        .hasMessage("A list of 3 has no index 3");
  }

  @Test
  void aRangeAllowsWhatItsSourceAllows() {
    XSequence<String> changeable = list;
    XSequence<String> immutable = BulkList.<String>Immurer().apply(list);

    changeable.range(1, 3).old().set(0, "x");

    assertThat(list.range(1, 3).copy().reverse()).containsExactly("c", "x");
    assertThat(list).containsExactly("a", "x", "c");
    assertThat(immutable.range(1, 3)).containsExactly("b", "c").isNotInstanceOf(XSettingList.class);
  }

  @Test
  void aListThatHoldsItselfIsPrinted() {
    BulkList<Object> knot = BulkList.New();
    knot.add(knot);
    assertThat(knot.toString()).isEqualTo("[(this Collection)]");
  }
}
