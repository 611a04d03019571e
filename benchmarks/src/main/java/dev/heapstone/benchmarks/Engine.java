package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.serializer.persistence.binary.jdk17.types.BinaryHandlersJDK17;
import org.jspecify.annotations.Nullable;

/** The engines that are compared, each at its defaults. */
enum Engine {
  HEAPSTONE(List.of()) {
    @Override
    void run(@Nullable Model root, Path folder, Work work) {
      try (var storage = EmbeddedStorage.start(root, folder)) {
        work.on(requireNonNull(storage.root()), storage::store);
      }
    }
  },
  ECLIPSE_STORE(List.of("--add-exports", "java.base/jdk.internal.misc=ALL-UNNAMED")) {
    @Override
    void run(@Nullable Model root, Path folder, Work work) {
      try (var storage =
          org.eclipse.store.storage.embedded.types.EmbeddedStorage.Foundation(folder)
              .onConnectionFoundation(BinaryHandlersJDK17::registerJDK17TypeHandlers)
              .start(root)) {
        work.on((Model) storage.root(), storage::store);
      }
    }
  };

  interface Work {
    void on(Model root, Consumer<Object> store);
  }

  @SuppressWarnings("ImmutableEnumChecker") // made by List.of
  final List<String> jvmOptions;

  Engine(List<String> jvmOptions) {
    this.jvmOptions = jvmOptions;
  }

  /** Starts a storage, which stores the root or loads one, does the work, and shuts it down. */
  abstract void run(@Nullable Model root, Path folder, Work work);
}
