package dev.heapstone.storage.embedded.combined;

/** The oracle's name for an object. It stays the same when the object is loaded again. */
record Thing(Kind kind, int number) {
  @Override
  public String toString() {
    return kind + "#" + number;
  }
}
