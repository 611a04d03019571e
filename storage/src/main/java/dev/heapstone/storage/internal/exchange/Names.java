package dev.heapstone.storage.internal.exchange;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.transfer.Origin;
import dev.heapstone.storage.internal.transfer.TypeFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the files of an export are called. */
public final class Names {
  /** Beside tables: which storage and commit they are of, the root, and the types. */
  static final String CATALOG = "heapstone.catalog";

  public static final String CSV = "csv";
  public static final String BINARY = "bin";

  private Names() {}

  public static boolean hasSuffix(Path file, String... suffixes) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return Arrays.stream(suffixes).anyMatch(suffix -> name.endsWith("." + suffix));
  }

  static @Nullable Origin catalogIn(Disk disk, Path folder) throws IOException {
    try (TypeFile catalog = new TypeFile(disk, folder.resolve(CATALOG))) {
      return catalog.origin;
    } catch (NoSuchFileException e) {
      return null;
    }
  }
}
