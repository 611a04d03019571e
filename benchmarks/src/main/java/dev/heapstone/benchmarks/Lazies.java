package dev.heapstone.benchmarks;

import java.util.ArrayList;
import java.util.List;

/**
 * The workloads on lists of 1,000 objects, each behind a lazy reference. The trial's size counts
 * the objects.
 */
final class Lazies {
  private static final int PART = 1000;
  private static final int PARTS_IN_A_COMMIT = 100;
  private static final int GETS = 500;

  static final class Reading {
    final long number;
    final int sensor;
    final double value;

    Reading(long number) {
      this.number = number;
      sensor = (int) (number % 97);
      value = number / 8.0;
    }
  }

  private Lazies() {}

  static void store(Trial trial, boolean kills) throws Exception {
    List<Object> root = new ArrayList<>();
    try (Database database = trial.open(root)) {
      int parts = trial.size() / PART;
      while (root.size() < parts) {
        int first = root.size();
        while (root.size() < Math.min(parts, first + PARTS_IN_A_COMMIT)) {
          root.add(database.lazy(part(root.size())));
        }
        database.store(root);
        root.subList(first, root.size()).forEach(database::clear);
      }
      Checksum sum = new Checksum();
      Dice dice = new Dice();
      for (int i = 0; i < GETS; i++) {
        add(part(dice.below(parts)), sum);
      }
      Trial.report(sum);
      if (kills) {
        Runtime.getRuntime().halt(0);
      }
    }
  }

  private static List<Reading> part(int number) {
    List<Reading> part = new ArrayList<>(PART);
    for (int i = 0; i < PART; i++) {
      part.add(new Reading((long) number * PART + i));
    }
    return part;
  }

  private static void add(List<?> part, Checksum sum) {
    for (Object element : part) {
      Reading reading = (Reading) element;
      sum.count(1)
          .add(reading.number)
          .add(reading.sensor)
          .add(Double.doubleToLongBits(reading.value));
    }
  }

  static void startAndGet(Trial trial) throws Exception {
    long start = System.nanoTime();
    try (Database database = trial.open(null)) {
      List<?> root = (List<?>) database.root();
      Trial.reportSecondsSince(start);
      Checksum sum = new Checksum();
      Dice dice = new Dice();
      start = System.nanoTime();
      for (int i = 0; i < GETS; i++) {
        add((List<?>) database.get(root.get(dice.below(root.size()))), sum);
      }
      Trial.report("gets", (System.nanoTime() - start) / 1e9);
      Trial.report(sum);
    }
  }

  /** Goes through the parts in turn, and clears each again. */
  static void scan(Trial trial) throws Exception {
    try (Database database = trial.open(null)) {
      List<?> root = (List<?>) database.root();
      Checksum sum = new Checksum();
      long start = System.nanoTime();
      for (Object lazy : root) {
        add((List<?>) database.get(lazy), sum);
        database.clear(lazy);
      }
      Trial.reportSecondsSince(start);
      Checksum expected = new Checksum();
      for (int i = 0; i < trial.size() / PART; i++) {
        add(part(i), expected);
      }
      if (sum.hash() != expected.hash()) {
        throw new IllegalStateException("Another graph was loaded");
      }
    }
  }

  static void memory(Trial trial) throws Exception {
    double before = Memory.megabytes();
    Database database = trial.open(null);
    Trial.report("megabytes", Memory.megabytes() - before);
    database.close();
  }
}
