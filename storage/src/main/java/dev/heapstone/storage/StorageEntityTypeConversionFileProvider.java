package dev.heapstone.storage;

import java.nio.file.Path;

/** Where a converter puts its result. */
public interface StorageEntityTypeConversionFileProvider {
  /**
   * Is given {@link StorageEntityTypeHandler#fileName}. Missing folders are created, and an
   * existing file is replaced.
   */
  Path provideConversionFile(String fileName);

  /** Files in one folder, named after their types. */
  record Default(Path directory, String fileSuffix)
      implements StorageEntityTypeConversionFileProvider {
    @Override
    public Path provideConversionFile(String fileName) {
      return directory.resolve(fileName + "." + fileSuffix);
    }
  }
}
