package dev.heapstone.benchmarks;

import java.util.List;

/** The root of a generated graph. */
interface Model {
  List<String> NAMES = List.of("shop", "forum");

  /** The same graph each time, with about this many plain objects, records and collections. */
  static Model generate(String name, int objects) {
    return switch (name) {
      case "shop" -> new Shop(objects, new Dice());
      case "forum" -> new Forum(objects, new Dice());
      default -> throw new IllegalArgumentException("No model is named " + name);
    };
  }

  /** Visits every field of every object. */
  void addTo(Checksum sum);

  /** Changes one object, and returns it. */
  Object changeOne();

  default Checksum checksum() {
    Checksum sum = new Checksum();
    addTo(sum);
    return sum;
  }
}
