package dev.heapstone.benchmarks;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is compared. All is at its defaults, but for what the name says. */
enum Engine {
  HEAPSTONE,
  HEAPSTONE_RELAXED,
  HEAPSTONE_2_CHANNELS,
  HEAPSTONE_4_CHANNELS,
  ECLIPSE_STORE,
  KRYO,
  SQLITE,
  SQLITE_RELAXED,
  BARE_FILE;

  /** Stores the root, if one is given. Only the classes of this engine are loaded. */
  Database open(@Nullable Object root, Path folder) throws Exception {
    return switch (this) {
      case HEAPSTONE -> new Heapstone(root, folder, false, 1);
      case HEAPSTONE_RELAXED -> new Heapstone(root, folder, true, 1);
      case HEAPSTONE_2_CHANNELS -> new Heapstone(root, folder, false, 2);
      case HEAPSTONE_4_CHANNELS -> new Heapstone(root, folder, false, 4);
      case ECLIPSE_STORE -> new EclipseStore(root, folder);
      case KRYO -> new KryoBlob(root, folder);
      case SQLITE -> new Sqlite(root, folder, true);
      case SQLITE_RELAXED -> new Sqlite(root, folder, false);
      case BARE_FILE -> new BareFile(root, folder);
    };
  }

  List<String> jvmOptions() {
    return this == ECLIPSE_STORE
        ? List.of("--add-exports", "java.base/jdk.internal.misc=ALL-UNNAMED")
        : List.of();
  }
}
