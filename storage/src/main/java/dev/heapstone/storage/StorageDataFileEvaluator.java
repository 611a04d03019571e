package dev.heapstone.storage;

/** The sizes of data files, in bytes. */
public final class StorageDataFileEvaluator {
  private static final int KIB = 1024;

  private final int minimum;
  private final int maximum;

  StorageDataFileEvaluator(int minimum, int maximum) {
    if (minimum < KIB || maximum - (long) minimum < KIB) {
      throw new IllegalArgumentException(
          "The minimum file size must be at least 1024 bytes and 1024 below the maximum, but they"
              + " are "
              + minimum
              + " and "
              + maximum);
    }
    this.minimum = minimum;
    this.maximum = maximum;
  }

  /** The size below which a file counts as small. Small files are not merged. */
  public int fileMinimumSize() {
    return minimum;
  }

  /** The size at which a channel starts a new file. Only a file with a single record is larger. */
  public int fileMaximumSize() {
    return maximum;
  }
}
