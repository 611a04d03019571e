package dev.heapstone.storage.embedded.kinds;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Persister;
import dev.heapstone.storage.embedded.EmbeddedStorage;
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
    USE_CHANGED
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
      Step step, Kind<?> kind, Map<String, Lazy<Holder>> holders, Persister storage)
      throws Exception {
    if (step == Step.WRITE) {
      Holder holder = new Holder();
      holder.value = kind.maker().call();
      storage.store(holder);
      holders.put(kind.name(), Lazy.Reference(holder));
      storage.store(holders);
    } else if (step == Step.USE) {
      compare(kind, kind.maker().call(), holders.get(kind.name()).get().value);
    } else if (kind.change() != null && step == Step.CHANGE) {
      storage.store(kind.changed(holders.get(kind.name()).get().value));
    } else if (kind.change() != null) {
      compare(kind, kind.changed(kind.maker().call()), holders.get(kind.name()).get().value);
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
