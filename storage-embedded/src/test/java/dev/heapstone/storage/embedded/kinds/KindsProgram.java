package dev.heapstone.storage.embedded.kinds;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.ObjectCopier;
import dev.heapstone.persistence.PersistenceChange;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.Reloader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One step of {@link KindsTest}, in a JVM of its own. It prints a line for each kind that fails.
 */
public final class KindsProgram {
  enum Step {
    WRITE,
    USE,
    CHANGE,
    USE_CHANGED,
    COPY,
    FIND_NO_CHANGE,
    RELOAD,
    STORE_CHANGES
  }

  /** A field, as applications have it. */
  static final class Holder {
    Object value;
  }

  private KindsProgram() {}

  static List<Kind<?>> kinds() {
    return Stream.of(
            JdkKinds.language(),
            JdkKinds.timeAndText(),
            JdkKinds.utilities(),
            CollectionKinds.mutable(),
            CollectionKinds.immutable(),
            CollectionKinds.wrappers(),
            CollectionKinds.subclasses(),
            LazyKinds.kinds(),
            LibraryKinds.guava(),
            LibraryKinds.others())
        .flatMap(List::stream)
        .toList();
  }

  public static void main(String[] args) {
    for (String step : Arrays.asList(args).subList(1, args.length)) {
      Map<String, Lazy<Holder>> holders = new TreeMap<>();
      int passed = 0;
      try (var storage = EmbeddedStorage.start(holders, Path.of(args[0]))) {
        for (Kind<?> kind : kinds()) {
          try {
            run(Step.valueOf(step), kind, holders, storage);
            passed++;
          } catch (Exception e) {
            System.out.println(step + " " + kind.name() + ": " + e);
          }
        }
      }
      System.out.println(step + " passed " + passed);
    }
  }

  private static void run(
      Step step, Kind<?> kind, Map<String, Lazy<Holder>> holders, StorageManager storage)
      throws Exception {
    if (step == Step.WRITE) {
      Holder holder = new Holder();
      holder.value = kind.maker().call();
      storage.store(holder);
      holders.put(kind.name(), Lazy.Reference(holder));
      storage.store(holders);
      checkNoChange(storage);
    } else if (step == Step.COPY) {
      compare(
          kind, kind.maker().call(), ObjectCopier.New().copy(holders.get(kind.name())).get().value);
    } else if (step == Step.FIND_NO_CHANGE) {
      holders.get(kind.name()).get();
      checkNoChange(storage);
    } else if (step == Step.RELOAD && kind.change() != null) {
      reload(kind, holders.get(kind.name()).get(), storage);
    } else if (step == Step.STORE_CHANGES && kind.change() != null) {
      kind.changed(holders.get(kind.name()).get().value);
      storage.storeChanges();
      checkNoChange(storage);
    } else if (step == Step.USE) {
      compare(kind, kind.maker().call(), holders.get(kind.name()).get().value);
    } else if (kind.change() != null && step == Step.CHANGE) {
      storage.store(kind.changed(holders.get(kind.name()).get().value));
    } else if (kind.change() != null) {
      compare(kind, kind.changed(kind.maker().call()), holders.get(kind.name()).get().value);
    }
  }

  /** A reload either puts a kind back, or says that it cannot and leaves it as it is. */
  private static void reload(Kind<?> kind, Holder holder, StorageManager storage) throws Exception {
    Object expected = kind.maker().call();
    kind.changed(holder.value);
    try {
      Reloader.New(storage).reloadDeep(holder);
    } catch (PersistenceException e) {
      if (!e.getMessage().contains("can only be built anew")) {
        throw e;
      }
      kind.changed(expected);
    }
    compare(kind, expected, holder.value);
  }

  private static void checkNoChange(StorageManager storage) {
    List<PersistenceChange> changes = storage.unstoredChanges();
    if (!changes.isEmpty()) {
      throw new IllegalStateException("unstored: " + changes);
    }
  }

  private static void compare(Kind<?> kind, Object fresh, Object loaded) throws Exception {
    String expected = kind.answers(fresh);
    String found = kind.answers(loaded);
    if (!found.equals(expected)) {
      throw new IllegalStateException("expected " + expected + " but found " + found);
    }
  }
}
