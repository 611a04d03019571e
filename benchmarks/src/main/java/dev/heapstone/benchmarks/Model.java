package dev.heapstone.benchmarks;

/** The root of a generated graph. */
interface Model {

  /** The same graph each time, with about this many plain objects, records and collections. */
  static Model generate(String name, int objects) {
    return switch (name) {
      case "shop" -> Shop.generate(objects, new Dice());
      case "forum" -> Forum.generate(objects, new Dice());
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
