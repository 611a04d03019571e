package dev.heapstone.storage;

import dev.heapstone.persistence.PersistenceTypeDictionary;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.exchange.Converter;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the files of {@link StorageConnection#exportTypes} into tables. */
public sealed interface StorageDataConverterTypeBinaryToCsv {
  /**
   * Converts one file.
   *
   * @throws StorageException if the file is no export or is damaged, or a disk fails
   */
  void convertDataFile(StorageFile file);

  /** Writes UTF-8 with a byte-order mark. */
  final class UTF8 implements StorageDataConverterTypeBinaryToCsv {
    private final char separator;
    private final Function<String, Path> paths;

    /**
     * An exported file describes itself and the buffers have a fixed size, so the dictionary and
     * the two sizes have no effect.
     *
     * @param typeNameMapper changes the names of the files, unless it is null
     */
    public UTF8(
        StorageDataConverterCsvConfiguration configuration,
        StorageEntityTypeConversionFileProvider fileProvider,
        @Nullable PersistenceTypeDictionary typeDictionary,
        @Nullable UnaryOperator<String> typeNameMapper,
        int readBufferSize,
        int writeBufferSize) {
      separator = configuration.separator();
      paths =
          name ->
              fileProvider.provideConversionFile(
                  typeNameMapper == null ? name : typeNameMapper.apply(name));
    }

    @Override
    public void convertDataFile(StorageFile file) {
      Converter.binaryToCsv(new RealDisk(), file.path, separator, paths);
    }
  }
}
