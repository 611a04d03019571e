package dev.heapstone.storage;

/** A data file, as an evaluator sees it. Lengths are in bytes. */
public interface StorageLiveDataFile {
  /** The number in its name. */
  long number();

  /** The length of the file. */
  long totalLength();

  /**
   * What its live records take. The rest is gaps: superseded and collected records, and headers.
   */
  long dataLength();

  /** The use ratio, from 0 to 1. */
  default double dataFillRatio() {
    return (double) dataLength() / totalLength();
  }

  /** Whether its channel appends to it. */
  boolean isHeadFile();

  /** Whether it has exactly one live record. */
  boolean hasSingleEntity();
}
