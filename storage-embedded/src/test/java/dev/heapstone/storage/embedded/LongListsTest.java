package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Storer;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long lists and large commits take short cuts, and must keep the same promises. */
class LongListsTest extends StorageTestBase {
  private static final int LENGTH = 3000;

  private static List<Object> boxes() {
    return IntStream.range(0, LENGTH)
        .mapToObj(Box::new)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static List<Object> contents(List<Object> list) {
    return list.stream()
        .map(element -> element instanceof Box<?> box ? List.of(box.value) : element)
        .toList();
  }

  @SuppressWarnings("unchecked")
  private static Box<Object> box(List<Object> list, int index) {
    return (Box<Object>) list.get(index);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aListThatIsEditedAndStoredAgainComesBackAsItWas(int seed) {
    Random random = new Random(seed);
    List<Object> list = boxes();
    EmbeddedStorageManager storage = start(list);
    for (int round = 0; round < 20; round++) {
      for (int edits = 0; edits < 3; edits++) {
        int at = random.nextInt(list.size());
        switch (random.nextInt(6)) {
          case 0 -> list.remove(at);
          case 1 -> list.set(at, null);
          case 2 -> list.set(at, "text " + at);
          case 3 -> list.set(at, new Box<>(-at));
          case 4 -> list.add(at, list.get(random.nextInt(list.size())));
          default -> list.add(new Box<>(round));
        }
      }
      storage.store(list);
      if (round % 4 == 3) {
        List<Object> expected = contents(list);
        storage = reopen();
        list = storage.root();
        assertThat(contents(list)).isEqualTo(expected);
      }
    }
  }

  @Test
  void elementsThatOnlyAnOpenStorerKnowsAreWrittenToo() {
    List<Object> list = boxes();
    EmbeddedStorageManager storage = start(list);
    List<Object> more = boxes();
    Storer open = storage.createStorer();
    open.storeAll(more);
    list.addAll(more);

    storage.store(list);
    open.clear();

    assertThat(contents(reopenedRoot(list))).isEqualTo(contents(list));
  }

  @Test
  void onlyAnEagerStorerRewritesTheElements() {
    List<Object> list = boxes();
    EmbeddedStorageManager storage = start(list);
    Storer lazy = storage.createLazyStorer();
    Storer eager = storage.createEagerStorer();

    lazy.store(list);
    eager.store(list);

    assertThat(List.of(lazy.size(), eager.size())).containsExactly(1L, LENGTH + 1L);
  }

  @ParameterizedTest(name = "the older commits first: {0}")
  @ValueSource(booleans = {false, true})
  void ofTwoStorersWithTheSameNewObjectsTheLaterOneWins(boolean inOrder) {
    Box<List<Object>> root = new Box<>(null);
    EmbeddedStorageManager storage = start(root);
    root.value = boxes();
    Storer older = storage.createStorer();
    older.store(root);
    box(root.value, LENGTH / 2).value = "newer";
    Storer newer = storage.createStorer();
    newer.store(root);

    (inOrder ? older : newer).commit();
    (inOrder ? newer : older).commit();

    assertThat(contents(reopenedRoot(root).value)).isEqualTo(contents(root.value));
  }

  @Test
  void aNewObjectThatOneStorerTakesTwiceIsWrittenAsItWasLast() {
    Box<List<Object>> root = new Box<>(null);
    Storer storer = start(root).createStorer();
    root.value = boxes();
    storer.store(root);
    box(root.value, 7).value = "newer";
    storer.store(root.value.get(7));

    storer.commit();

    assertThat(contents(reopenedRoot(root).value)).isEqualTo(contents(root.value));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 63, 64, 1500, LENGTH - 1})
  void aRefusalNamesTheElementThatHoldsTheCause(int index) {
    List<Object> list = boxes();
    box(list, index).value = new Thread();

    assertThatThrownBy(() -> start(list))
        .hasMessageStartingWith("Cannot store ArrayList[" + index + "].value: ");
  }

  @Test
  void loadsThatFollowEachOtherShareTheirObjects() {
    List<Object> first = boxes();
    List<Object> second = boxes();
    second.addAll(first);
    start(List.of(Lazy.Reference(first), Lazy.Reference(second)));
    EmbeddedStorageManager storage = reopen();
    List<Lazy<List<Object>>> root = storage.root();

    List<Object> one = root.get(0).get();
    List<Object> other = root.get(1).get();

    assertThat(other.subList(LENGTH, 2 * LENGTH)).isEqualTo(one);
    Storer storer = storage.createStorer();
    storer.storeAll(one, other);
    assertThat(storer.size()).isEqualTo(2);
  }

  @Test
  void whatIsDroppedStraightAfterItsLoadIsFreedAtOnce() {
    EmbeddedStorage.start(new Box<>(boxes()), folder()).shutdown();
    EmbeddedStorageManager storage = reopen();
    long before = storage.createStorageStatistics().liveDataLength();
    Box<Object> root = storage.root();
    root.value = null;

    storage.store(root);
    System.gc();
    storage.issueFullGarbageCollection();

    assertThat(storage.createStorageStatistics().liveDataLength()).isLessThan(before / 10);
  }

  @Test
  void whatIsClearedStraightAfterItsLoadLeavesMemoryAtOnce() {
    start(Lazy.Reference(boxes()));
    Lazy<Object> lazy = reopen().root();
    WeakReference<Object> referent = new WeakReference<>(lazy.get());

    lazy.clear();
    System.gc();

    assertThat(referent.get()).isNull();
  }
}
