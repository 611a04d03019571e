package dev.heapstone.benchmarks;

import java.nio.file.Path;

/** What is timed, in the order in which it runs on one folder. */
enum Workload {
  /** Start on an empty folder with the whole graph as root, and shut down. */
  STORE {
    @Override
    Outcome run(Engine engine, String model, int objects, Path folder) {
      Model root = Model.generate(model, objects);
      long start = System.nanoTime();
      engine.run(root, folder, (stored, store) -> {});
      return new Outcome(System.nanoTime() - start, root.checksum());
    }
  },
  /** Start, load all, walk it, store one object, and shut down. */
  LOAD {
    @Override
    Outcome run(Engine engine, String model, int objects, Path folder) {
      Checksum sum = new Checksum();
      long start = System.nanoTime();
      engine.run(
          null,
          folder,
          (root, store) -> {
            root.addTo(sum);
            store.accept(root.changeOne());
          });
      return new Outcome(System.nanoTime() - start, sum);
    }
  };

  record Outcome(long nanos, Checksum sum) {}

  abstract Outcome run(Engine engine, String model, int objects, Path folder);
}
