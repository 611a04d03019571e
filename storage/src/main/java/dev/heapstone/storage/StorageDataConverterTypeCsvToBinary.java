package dev.heapstone.storage;

import dev.heapstone.persistence.PersistenceTypeDictionary;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.exchange.Converter;
import dev.heapstone.storage.internal.transfer.Origin;

/**
 * Turns tables into files for {@link StorageConnection#importFiles}. Unlike {@link
 * StorageConnection#importCsv} it cannot compare with what is stored, or add objects.
 */
public final class StorageDataConverterTypeCsvToBinary<S extends StorageFile> {
  private final Origin origin;
  private final StorageEntityTypeConversionFileProvider fileProvider;

  private StorageDataConverterTypeCsvToBinary(
      Origin origin, StorageEntityTypeConversionFileProvider fileProvider) {
    this.origin = origin;
    this.fileProvider = fileProvider;
  }

  /**
   * Makes a converter.
   *
   * @param configuration has no effect, as a table's separator is found from its header
   * @param typeDictionary that of the storage which the tables are from
   */
  public static StorageDataConverterTypeCsvToBinary<StorageFile> New(
      StorageDataConverterCsvConfiguration configuration,
      PersistenceTypeDictionary typeDictionary,
      StorageEntityTypeConversionFileProvider fileProvider) {
    return new StorageDataConverterTypeCsvToBinary<>(Origin.from(typeDictionary), fileProvider);
  }

  /**
   * Converts one table.
   *
   * @throws StorageException with line, column and cause if a cell cannot be read; no file is
   *     written then
   */
  public void convertCsv(S file) {
    Converter.csvToBinary(
        new RealDisk(), ((StorageFile) file).path, origin, fileProvider::provideConversionFile);
  }
}
