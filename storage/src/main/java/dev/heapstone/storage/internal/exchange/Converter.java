package dev.heapstone.storage.internal.exchange;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.csv.CsvReader;
import dev.heapstone.storage.internal.csv.CsvWriter;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.OutputFile;
import dev.heapstone.storage.internal.transfer.Origin;
import dev.heapstone.storage.internal.transfer.TypeFile;
import dev.heapstone.storage.internal.transfer.TypeWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Turns an exported file into the other form. Each failure is a {@link StorageException}. */
public final class Converter {
  private Converter() {}

  /** Converts an exported file to a table, which gets the path for its file name. */
  public static void binaryToCsv(
      Disk disk, Path source, char separator, Function<String, Path> paths) {
    try (TypeFile file = new TypeFile(disk, source.toAbsolutePath())) {
      if (file.type == TypeFile.NO_TYPE) {
        throw new StorageException(
            "Cannot convert " + source + ": it is a catalog, and has no objects.");
      }
      convert(
          disk,
          paths.apply(file.name),
          file::sendTo,
          output -> CsvWriter.format(separator).open(file.origin, file.type, output));
    } catch (IOException e) {
      throw new StorageException("Cannot convert " + source + ": " + e, e);
    }
  }

  /** The other way. */
  public static void csvToBinary(
      Disk disk, Path source, Origin origin, Function<String, Path> paths) {
    Importer.importing(
        source,
        () -> {
          CsvReader reader = CsvReader.alone(disk, source.toAbsolutePath(), origin);
          convert(
              disk,
              paths.apply(requireNonNull(origin.fileNames().get(reader.type()))),
              reader::sendTo,
              output -> TypeFile.writer(origin, reader.type(), output));
        });
  }

  private interface Source {
    void sendTo(TypeFile.Sink sink) throws IOException;
  }

  private interface Opener {
    TypeWriter open(OutputFile file) throws IOException;
  }

  private static void convert(Disk disk, Path target, Source source, Opener opener)
      throws IOException {
    OutputFile file = new OutputFile(disk, target);
    try {
      TypeWriter writer = opener.open(file);
      source.sendTo(writer::add);
      writer.finish();
      OutputFile.publish(disk, List.of(file));
    } finally {
      file.discard();
    }
  }
}
