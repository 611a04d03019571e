package dev.heapstone.storage;

import dev.heapstone.storage.internal.csv.CsvWriter;

/** How CSV is written. Reading finds out for itself. Immutable. */
public final class StorageDataConverterCsvConfiguration {
  private final char separator;

  private StorageDataConverterCsvConfiguration(char separator) {
    this.separator = separator;
  }

  /** With commas. */
  public static StorageDataConverterCsvConfiguration defaultConfiguration() {
    return new StorageDataConverterCsvConfiguration(',');
  }

  /** The same with a comma, a semicolon, a tab or a vertical bar. */
  public StorageDataConverterCsvConfiguration withSeparator(char newSeparator) {
    CsvWriter.checkSeparator(newSeparator);
    return new StorageDataConverterCsvConfiguration(newSeparator);
  }

  /** What stands between two cells. */
  public char separator() {
    return separator;
  }
}
