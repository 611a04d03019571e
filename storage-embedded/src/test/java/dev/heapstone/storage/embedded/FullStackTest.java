package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each call is tried at every depth near the end of the stack, so that each of its steps overflows.
 */
class FullStackTest extends StorageTestBase {
  @Test
  void noOverflowLosesAChangeOrKeepsALock() throws Exception {
    check("-XX:TieredStopAtLevel=1");
  }

  /** The frames of the interpreter and of the two compilers differ in size. */
  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-Xbatch"})
  void theSameWithOtherFrames(String mode) throws Exception {
    check(mode);
  }

  private void check(String mode) throws Exception {
    assertThat(
            Jvm.run(
                Jvm.current(),
                List.of("-Xmx64m", "-Xss256k", "-XX:MaxJavaStackTraceDepth=1", mode),
                Program.class,
                folder()))
        .isEqualTo("each call has overflowed");
    List<Map<Integer, Integer>> maps = reopen().root();
    assertThat(maps.get(1)).isNotEmpty().isEqualTo(maps.get(0));
    assertThat(maps.get(2)).isEqualTo(maps.get(0));
  }

  static final class Program {
    private static final int WARM_UP = 150;
    private static final int ROUNDS = 12;
    private static int overflows;

    public static void main(String[] args) {
      Map<Integer, Integer> model = new TreeMap<>();
      List<Map<Integer, Integer>> maps =
          List.of(
              model,
              new LazyHashMap<>(4, LazySegmentUnloader.Default(1)),
              new LazyTreeMap<>(4, LazySegmentUnloader.Default(1)));
      Random random = new Random(1);
      boolean all = true;
      try (var storage = EmbeddedStorage.start(maps, Path.of(args[0]))) {
        for (int round = 0; round < WARM_UP + ROUNDS; round++) {
          int key = random.nextInt(200);
          boolean puts = random.nextInt(3) > 0;
          List<Runnable> calls = new ArrayList<>();
          for (Map<Integer, Integer> map : maps.subList(1, 3)) {
            calls.add(puts ? () -> map.put(key, key) : () -> map.remove(key));
          }
          model.compute(key, (its, old) -> puts ? its : null);
          if (round % 3 == 0 || round == WARM_UP + ROUNDS - 1) {
            calls.add(() -> storage.write(() -> storage.storeAll(maps)));
            calls.add(storage::storeChanges);
          }
          for (Runnable call : calls) {
            all &= run(call, round >= WARM_UP);
          }
          if (!model.equals(maps.get(1)) || !model.equals(new HashMap<>(maps.get(2)))) {
            throw new AssertionError("round " + round + ": " + maps);
          }
        }
        // Hangs if this thread has kept a lock.
        CompletableFuture.runAsync(
                () -> storage.write(() -> storage.storeChanges()), task -> new Thread(task).start())
            .join();
        storage.shutdown();
        storage.start().shutdown();
        for (Runnable call : List.<Runnable>of(storage::start, storage::shutdown, storage::start)) {
          all &= run(call, true);
        }
      }
      System.out.println(all ? "each call has overflowed" : "a call had room");
    }

    /** A class whose initialiser overflows is lost for good, so the first rounds have room. */
    private static boolean run(Runnable call, boolean atTheEnd) {
      overflows = 0;
      if (atTheEnd) {
        atEachDepth(call);
      } else {
        call.run();
      }
      return !atTheEnd || overflows > 1;
    }

    @SuppressWarnings("InfiniteRecursion") // on purpose
    private static void atEachDepth(Runnable call) {
      try {
        atEachDepth(call);
      } catch (StackOverflowError | PersistenceException e) {
        overflows++;
        call.run();
      }
    }
  }
}
