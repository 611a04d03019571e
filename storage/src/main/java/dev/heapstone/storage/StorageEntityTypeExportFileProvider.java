package dev.heapstone.storage;

import java.nio.file.Path;

/** Where an export puts each type. */
public interface StorageEntityTypeExportFileProvider {
  /**
   * A file of its own for each type. Missing folders are created, and an existing file is replaced.
   */
  Path provideExportFile(StorageEntityTypeHandler type);

  /** Files in one folder, named after their types. */
  record Default(Path directory, String fileSuffix) implements StorageEntityTypeExportFileProvider {
    @Override
    public Path provideExportFile(StorageEntityTypeHandler type) {
      return directory.resolve(type.fileName() + "." + fileSuffix);
    }
  }
}
