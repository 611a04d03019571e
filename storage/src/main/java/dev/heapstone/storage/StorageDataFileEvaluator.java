package dev.heapstone.storage;

/**
 * Decides when a data file is full, and when it is worth dissolving. Any thread may call it, also
 * in the middle of a commit, so it should only compute, and must not use the storage.
 */
public interface StorageDataFileEvaluator extends StorageDataFileDissolvingEvaluator {
  @Override
  boolean needsDissolving(StorageLiveDataFile storageFile);

  /**
   * Whether a head file of this length should be left for a new one. It is left anyway before it
   * would outgrow {@link #fileMaximumSize}, which alone decides if this throws.
   */
  boolean needsRetirement(long fileTotalLength);

  /** In bytes, and at least 1,024. */
  int fileMinimumSize();

  /** In bytes, and at least 1,024 above the minimum. Only a file with a single record is larger. */
  int fileMaximumSize();

  /** With the {@link Defaults}. */
  static StorageDataFileEvaluator New() {
    return New(Defaults.defaultMinimumUseRatio());
  }

  /** See {@link #New(int, int, double, boolean)}. */
  static StorageDataFileEvaluator New(double minimumUseRatio) {
    return New(
        Defaults.defaultFileMinimumSize(), Defaults.defaultFileMaximumSize(), minimumUseRatio);
  }

  /** See {@link #New(int, int, double, boolean)}. */
  static StorageDataFileEvaluator New(int fileMinimumSize, int fileMaximumSize) {
    return New(fileMinimumSize, fileMaximumSize, Defaults.defaultMinimumUseRatio());
  }

  /** See {@link #New(int, int, double, boolean)}. */
  static StorageDataFileEvaluator New(
      int fileMinimumSize, int fileMaximumSize, double minimumUseRatio) {
    return New(
        fileMinimumSize, fileMaximumSize, minimumUseRatio, Defaults.defaultResolveHeadfile());
  }

  /**
   * Dissolves the files that are outside these bounds.
   *
   * @param fileMinimumSize at least 1,024 bytes. It does not apply to a head file
   * @param fileMaximumSize at least 1,024 bytes more. It does not apply to a file with one live
   *     record
   * @param minimumUseRatio above 0 and at most 1. A higher one saves disk, and rewrites more
   * @param cleanUpHeadFile whether head files may be dissolved too
   * @throws IllegalArgumentException if a value is out of range
   */
  static StorageDataFileEvaluator New(
      int fileMinimumSize, int fileMaximumSize, double minimumUseRatio, boolean cleanUpHeadFile) {
    return new Default(fileMinimumSize, fileMaximumSize, minimumUseRatio, cleanUpHeadFile);
  }

  /** The values that apply where none is given. */
  interface Defaults {
    /** 1 MiB. */
    static int defaultFileMinimumSize() {
      return 1 << 20;
    }

    /** 8 MiB. */
    static int defaultFileMaximumSize() {
      return 8 << 20;
    }

    /** 0.75. */
    static double defaultMinimumUseRatio() {
      return 0.75;
    }

    /** Head files are dissolved too. */
    static boolean defaultResolveHeadfile() {
      return true;
    }
  }

  /** What {@link #New} returns. */
  final class Default implements StorageDataFileEvaluator {
    private static final int KIB = 1024;

    private final int minimum;
    private final int maximum;
    private final double useRatio;
    private final boolean cleansHead;

    private Default(int minimum, int maximum, double useRatio, boolean cleansHead) {
      checkSizes(minimum, maximum);
      if (!(useRatio > 0 && useRatio <= 1)) {
        throw new IllegalArgumentException(
            "The minimum use ratio must be above 0 and at most 1, but is " + useRatio);
      }
      this.minimum = minimum;
      this.maximum = maximum;
      this.useRatio = useRatio;
      this.cleansHead = cleansHead;
    }

    static void checkSizes(int minimum, int maximum) {
      if (minimum < KIB || maximum - (long) minimum < KIB) {
        throw new IllegalArgumentException(
            "The minimum file size must be at least 1024 bytes and 1024 below the maximum, but they"
                + " are "
                + minimum
                + " and "
                + maximum);
      }
    }

    @Override
    public boolean needsDissolving(StorageLiveDataFile file) {
      if (file.isHeadFile() && !cleansHead) {
        return false;
      }
      return file.dataFillRatio() < useRatio
          || (file.totalLength() < minimum && !file.isHeadFile())
          || (file.totalLength() > maximum && !file.hasSingleEntity());
    }

    @Override
    public boolean needsRetirement(long fileTotalLength) {
      return fileTotalLength >= maximum;
    }

    @Override
    public int fileMinimumSize() {
      return minimum;
    }

    @Override
    public int fileMaximumSize() {
      return maximum;
    }
  }
}
