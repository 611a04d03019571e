package dev.heapstone.benchmarks;

import java.util.ArrayList;

/** The workloads on a whole graph. */
final class Bulk {
  private Bulk() {}

  static void store(Trial trial) throws Exception {
    Model root = trial.generate();
    long start = System.nanoTime();
    trial.open(root).close();
    Trial.reportSecondsSince(start);
    Trial.report(root.checksum());
  }

  static void load(Trial trial) throws Exception {
    Checksum sum;
    long start = System.nanoTime();
    try (Database database = trial.open(null)) {
      Model root = (Model) database.root();
      sum = root.checksum();
      database.store(root.changeOne());
    }
    Trial.reportSecondsSince(start);
    Trial.report(sum);
  }

  static void memory(Trial trial) throws Exception {
    Model root = trial.generate();
    double before = Memory.megabytes();
    try (Database database = trial.open(root)) {
      Trial.report("megabytes", Memory.megabytes() - before);
      Trial.report(((Model) database.root()).checksum());
    }
  }

  static void emptyStart(Trial trial) throws Exception {
    long start = System.nanoTime();
    Database database = trial.open(new ArrayList<>());
    Trial.reportSecondsSince(start);
    database.close();
  }
}
