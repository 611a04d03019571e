package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** After long churn, the ids of the surviving objects lie far apart. */
class ScatteredIdsTest {
  private static final int OBJECTS = 10_000;

  /** The heap is too small for any table, lasting or passing, that takes a kilobyte an object. */
  private static final List<String> OPTIONS =
      List.of(
          "-Xmx14m",
          "-Xmn2m",
          "-XX:MarkSweepDeadRatio=0",
          "-XX:-UseTLAB",
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1");

  @Test
  void anObjectTakesAtMost300BytesAtAnySpacing(@TempDir Path folder) throws Exception {
    String output =
        Jvm.run(Jvm.current(), OPTIONS, Program.class, folder, 30, 300, 3000, 3_000_000);

    assertThat(output.lines())
        .as(output)
        .hasSize(8)
        .allSatisfy(line -> assertThat(Long.parseLong(line.split(" ", 2)[0])).isBetween(50L, 300L));
  }

  static final class Item {
    int value;
  }

  /** Prints the bytes of heap for each object, while running and after a restart. */
  static final class Program {
    private Program() {}

    public static void main(String[] arguments) throws Exception {
      for (int i = 1; i < arguments.length; i++) {
        Path folder = Path.of(arguments[0], arguments[i]);
        long running = fill(folder, Long.parseLong(arguments[i]));
        print(running, "running, " + arguments[i] + " apart");
        long restarted = restartAndUse(folder);
        print(restarted, "restarted, " + arguments[i] + " apart");
      }
    }

    private static void print(long heapWithStorage, String what) {
      System.out.println((heapWithStorage - usedHeap()) / OBJECTS + " bytes " + what);
    }

    private static long fill(Path folder, long spacing) throws Exception {
      try (Manager storage = start(folder)) {
        List<Item> items = storage.ensureRoot(ArrayList::new);
        Storer storer = storage.createLazyStorer();
        for (int i = 1; i <= OBJECTS; i++) {
          items.add(new Item());
          storer.store(items.get(i - 1));
          skipIds(storage, spacing - 1);
          if (i % 250 == 0) {
            storer.commit();
            storage.graph().tidy();
          }
        }
        storage.store(items);
        // An object that is stored again has a stamp, which takes more room.
        storage.storeAll(items);
        return usedHeap(storage);
      }
    }

    private static long restartAndUse(Path folder) {
      try (Manager storage = start(folder)) {
        long heap = usedHeap(storage);
        List<Item> items = Objects.requireNonNull(storage.root());
        items.get(OBJECTS / 2).value++;
        check(items.size() == OBJECTS && storage.storeChanges() == 1, "one object has changed");
        storage.issueFullGarbageCollection();
        check(storage.verify().isEmpty(), "the storage is sound");
        storage.exportCsv(folder.resolve("tables"));
        return heap;
      }
    }

    /** With no background thread, so that nothing else allocates. */
    private static Manager start(Path folder) {
      StorageConfiguration configuration =
          Storage.ConfigurationBuilder()
              .setStorageFileProvider(Storage.FileProvider(folder.resolve("storage")))
              .setDurability(Durability.RELAXED)
              .createConfiguration();
      return (Manager)
          new EmbeddedStorageFoundation(configuration, new Surroundings(new RealDisk(), false))
              .start();
    }

    /** Uses up ids as short-lived objects would, without the time that those take. */
    private static void skipIds(Manager storage, long count) throws ReflectiveOperationException {
      Object registry = field(storage.graph(), "registry").get(storage.graph());
      Field highestId = field(registry, "highestId");
      highestId.setLong(registry, highestId.getLong(registry) + count);
    }

    private static Field field(Object owner, String name) throws NoSuchFieldException {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return field;
    }

    private static long usedHeap(Manager storage) {
      System.gc();
      storage.graph().tidy();
      return usedHeap();
    }

    private static long usedHeap() {
      System.gc();
      return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private static void check(boolean holds, String what) {
      if (!holds) {
        throw new AssertionError("Expected that " + what);
      }
    }
  }
}
