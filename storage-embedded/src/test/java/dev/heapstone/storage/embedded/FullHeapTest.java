package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The heap really runs out, in a JVM of its own. */
class FullHeapTest extends StorageTestBase {
  private static final List<String> SMALL =
      List.of(
          "-Xmx12m",
          "-XX:+UseSerialGC",
          "-XX:-UseTLAB",
          "-XX:TieredStopAtLevel=1",
          "-Dorg.slf4j.simpleLogger.defaultLogLevel=off");

  private static volatile Object[] ballast;

  /** Leaves so many bytes free. */
  private static void fillHeap(int room) {
    ballast = new Object[] {null, new byte[room]};
    Object[] first = ballast;
    for (int size = 1 << 18; size > 0; size >>= 5) {
      try {
        while (true) {
          Object[] more = new Object[size];
          more[0] = ballast;
          ballast = more;
        }
      } catch (OutOfMemoryError full) {
        // Smaller pieces may fit.
      }
    }
    first[1] = null;
  }

  @Test
  void anEditOfALazyCollectionHappensWholeOrNotAtAll() throws Exception {
    assertThat(Jvm.run(Jvm.current(), SMALL, Edits.class)).isEqualTo("whole");
  }

  static final class Edits {
    public static void main(String[] args) {
      Integer[] keys = new Random(1).ints().distinct().limit(3000).boxed().toArray(Integer[]::new);
      List<Integer> three = List.of(1, 2, 3);
      for (int round = 0; round < 12; round++) {
        Map<Integer, Integer> map = round % 2 == 0 ? new LazyHashMap<>(5) : new LazyTreeMap<>(5);
        List<Integer> list = new LazyArrayList<>(2);
        int done = 0;
        try {
          for (; done < keys.length; done++) {
            if (done == 300) {
              fillHeap(2000 + 371 * round);
            }
            map.put(keys[done], keys[done]);
            if (round % 3 == 0) {
              list.addAll(three);
            }
          }
          throw new AssertionError("the heap has not run out");
        } catch (OutOfMemoryError expected) {
          ballast = null;
        }
        List<Integer> put = List.of(keys).subList(0, map.size());
        assertThat(map.size()).isBetween(done, done + 1);
        assertThat(new HashSet<>(map.keySet())).isEqualTo(new HashSet<>(put));
        assertThat(put).allMatch(key -> key.equals(map.get(key)));
        assertThat(list)
            .isEqualTo(
                Collections.nCopies(round % 3 == 0 ? done : 0, three).stream()
                    .flatMap(List::stream)
                    .toList());
      }
      System.out.println("whole");
    }
  }

  @Test
  void soDoesASort() throws Exception {
    assertThat(Jvm.run(Jvm.current(), SMALL, Sort.class, folder())).isEqualTo("as it was");
  }

  static final class Sort {
    public static void main(String[] args) {
      List<Integer> shuffled = new Random(1).ints(5000).boxed().toList();
      List<Integer> list = new LazyArrayList<>(4, LazySegmentUnloader.Never());
      list.addAll(shuffled);
      // From now on each segment is copied for a change.
      EmbeddedStorage.start(list, Path.of(args[0])).shutdown();

      try {
        fillHeap(150_000);
        list.sort(null);
      } catch (OutOfMemoryError expected) {
        ballast = null;
        System.out.println(list.equals(shuffled) ? "as it was" : "changed");
      }
    }
  }

  @Test
  void commitsOfSeveralThreadsEndAndTellTheTruth() throws Exception {
    assertThat(
            Jvm.run(
                Jvm.current(), SMALL, Commits.class, folder(), Integer.getInteger("fillings", 6)))
        .isEqualTo("none is lost");
    assertThat(reopen().<List<?>>root()).hasSize(Commits.THREADS);
  }

  static final class Commits {
    static final int THREADS = 6;
    static final AtomicLongArray acknowledged = new AtomicLongArray(THREADS);
    static final AtomicInteger commits = new AtomicInteger();
    static volatile boolean stopped;
    static final Throwable[] failures = new Throwable[THREADS];

    public static void main(String[] args) throws InterruptedException {
      List<Box<Lazy<long[]>>> boxes =
          Stream.generate(() -> new Box<Lazy<long[]>>(null)).limit(THREADS).toList();
      EmbeddedStorageManager storage = EmbeddedStorage.start(boxes, Path.of(args[0]));
      List<Thread> threads =
          IntStream.range(0, THREADS)
              .mapToObj(i -> new Thread(() -> commit(storage, boxes.get(i), i)))
              .toList();
      threads.forEach(Thread::start);
      // The first filling of the heap must not meet a class that is being initialised.
      awaitCommits(3000);
      for (int left = Integer.parseInt(args[1]); left > 0; left--) {
        try {
          fillHeap(0);
        } finally {
          ballast = null;
        }
        awaitCommits(50);
      }
      stopped = true;
      for (Thread thread : threads) {
        thread.join();
      }
      storage.shutdown();
      assertThat(failures).containsOnlyNulls();
      try (var again = EmbeddedStorage.start(Path.of(args[0]))) {
        for (int i = 0; i < THREADS; i++) {
          assertThat(again.<List<Box<Lazy<long[]>>>>root().get(i).value.get())
              .containsExactly(acknowledged.get(i));
        }
      }
      System.out.println("none is lost");
    }

    private static void awaitCommits(int count) {
      for (int end = commits.get() + count; commits.get() < end && !stopped; ) {
        LockSupport.parkNanos(1_000_000);
      }
    }

    private static void commit(EmbeddedStorageManager storage, Box<Lazy<long[]>> box, int thread) {
      for (long number = 1; !stopped; number++) {
        try {
          box.value = Lazy.Reference(new long[] {number});
          storage.store(box);
          acknowledged.set(thread, number);
          commits.incrementAndGet();
        } catch (OutOfMemoryError e) {
          LockSupport.parkNanos(1_000_000);
        } catch (Throwable e) {
          failures[thread] = e;
          stopped = true;
        }
      }
    }
  }
}
