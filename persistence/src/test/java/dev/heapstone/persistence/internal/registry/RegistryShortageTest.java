package dev.heapstone.persistence.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.heapstone.base.internal.collections.PagedArray;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Running out of heap or stack leaves the registry whole. */
class RegistryShortageTest {
  @ParameterizedTest
  @ValueSource(strings = {"heap", "stack"})
  void failedCallsLeaveEveryEntryWhole(String shortage) throws Exception {
    // Interpreted, every call can overflow the stack, and every allocation happens.
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                shortage.equals("stack") ? "-Xint" : "-XX:TieredStopAtLevel=1",
                "-Xmx4m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB",
                "-cp",
                System.getProperty("java.class.path"),
                Program.class.getName(),
                shortage)
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8).strip();

    assertThat(child.waitFor()).as(output).isZero();
    assertThat(Integer.parseInt(output)).as("calls that failed").isGreaterThan(30);
  }

  @ParameterizedTest(name = "{0} apart")
  @ValueSource(ints = {1, 300})
  void finishingOrUndoingACommitAllocatesNothing(int spacing) {
    // The first round loads the classes.
    bytesToFinishAndUndo(spacing);
    assertThat(bytesToFinishAndUndo(spacing)).isZero();
  }

  private static long bytesToFinishAndUndo(int spacing) {
    Registry registry = new Registry(0);
    Claims committed = new Claims();
    Claims refused = new Claims();
    Object[] objects = Stream.generate(Object::new).limit(2000).toArray();
    long[] ids = new long[objects.length];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = -registry.claim(new Object[] {objects[i]}, i < 1000 ? committed : refused)[0];
      registry.raiseStamp(ids[i], 7);
      for (int skipped = 1; skipped < spacing; skipped++) {
        registry.reserveId();
      }
    }
    registry.sweep();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    long before = threads.getCurrentThreadAllocatedBytes();
    registry.markStored(committed);
    for (long id : ids) {
      registry.setStamp(id, 0);
    }
    registry.release(refused, 0);
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;

    for (int i = 0; i < ids.length; i++) {
      assertThat(registry.findUsable(objects[i], refused)).isEqualTo(i < 1000 ? ids[i] : 0);
    }
    return bytes;
  }

  @Test
  void puttingBackTheStampOfAnEntryThatIsGoneDoesNothing() {
    Registry registry = new Registry(0);
    Claims claims = new Claims();
    long id = -registry.claim(new Object[] {new Object()}, claims)[0];
    long before = registry.raiseStamp(id, 7);
    registry.release(claims, 0);
    registry.sweep();

    registry.setStamp(id, before);

    assertThat(registry.hasPageOf(id)).isFalse();
  }

  /** Repeats each call with a little more heap or stack, until it works. Prints the failures. */
  static final class Program {
    private static final long FIRST_NEW_ID = 1_000_000;

    private final Registry registry = new Registry(FIRST_NEW_ID);
    private final Random random = new Random(1);
    private final List<Object> objects = new ArrayList<>();
    private final List<Long> ids = new ArrayList<>();
    private final @Nullable Object[] ballast = new Object[1000];
    private long nextLoadedId = 1;
    private int failures;

    public static void main(String[] arguments) {
      Program program = new Program();
      // Classes are loaded while there is room.
      new Program().run(Runnable::run);
      program.run(arguments[0].equals("heap") ? program::shortOfHeap : program::shortOfStack);
      System.out.println(program.failures);
    }

    private void run(Consumer<Runnable> shortage) {
      for (int round = 0; round < 4; round++) {
        store(shortage);
        load(shortage, round % 2 == 0 ? 1 : 300);
        shortage.accept(registry::sweep);
        for (int i = 0; i < objects.size(); i++) {
          check(registry.find(objects.get(i)) == ids.get(i), "an object keeps its id");
          check(
              registry.getAll(ids.get(i)).equals(List.of(objects.get(i))), "an id has its object");
          check(!registry.isClaimed(ids.get(i)), "a stored object is not claimed");
        }
      }
    }

    /** One storer claims some objects, and a second one claims those and more. */
    private void store(Consumer<Runnable> shortage) {
      Object[] all = Stream.generate(Object::new).limit(200 + random.nextInt(100)).toArray();
      Object[] shared = Stream.of(all).filter(object -> random.nextInt(8) == 0).toArray();
      Claims first = new Claims();
      Claims second = new Claims();
      long[] sharedIds = registry.claim(shared, first);
      shortage.accept(
          () -> {
            registry.release(second, 0);
            registry.claim(all, second);
          });
      check(second.size() == all.length, "no failed claim looks stored");
      registry.release(second, 0);
      for (int i = 0; i < shared.length; i++) {
        check(registry.findUsable(shared[i], first) == -sharedIds[i], "the other's claim stays");
      }
      for (long claim : registry.claim(all, second)) {
        check(claim < 0, "an object that was never stored is claimed");
        ids.add(-claim);
      }
      registry.markStored(second);
      objects.addAll(List.of(all));
    }

    private void load(Consumer<Runnable> shortage, int spacing) {
      long[] loaded = LongStream.iterate(nextLoadedId, id -> id + spacing).limit(200).toArray();
      nextLoadedId += (long) loaded.length * spacing;
      PagedArray instances = new PagedArray();
      for (int i = 0; i < loaded.length; i++) {
        objects.add(new Object());
        ids.add(loaded[i]);
        instances.set(i, objects.get(objects.size() - 1));
      }
      shortage.accept(() -> registry.registerAll(loaded, instances, loaded.length, true));
      shortage.accept(registry::settle);
    }

    /** Overflows the stack, and tries the call in each frame on the way back. */
    @SuppressWarnings("InfiniteRecursion")
    private void shortOfStack(Runnable call) {
      try {
        shortOfStack(call);
      } catch (StackOverflowError e) {
        failures++;
        call.run();
      }
    }

    /** Fills the heap, and frees a larger piece after each failure. */
    private void shortOfHeap(Runnable call) {
      int pieces = 40;
      for (int i = 0; i < pieces; i++) {
        ballast[i] = new byte[(int) (700 * Math.pow(1.2, i) / 8)];
      }
      int end = pieces;
      for (int size = 1 << 20; size > 0; size /= 16) {
        try {
          while (true) {
            ballast[end] = new byte[size];
            end++;
          }
        } catch (OutOfMemoryError e) {
          // Smaller pieces may still fit.
        }
      }
      for (int freed = 0; !succeeds(call); freed++) {
        ballast[freed] = null;
      }
      for (int i = 0; i < end; i++) {
        ballast[i] = null;
      }
    }

    private boolean succeeds(Runnable call) {
      try {
        call.run();
        return true;
      } catch (OutOfMemoryError e) {
        failures++;
        return false;
      }
    }

    private static void check(boolean holds, String what) {
      if (!holds) {
        throw new AssertionError("Expected that " + what);
      }
    }
  }
}
