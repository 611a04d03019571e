package dev.heapstone.storage.internal.exchange;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.csv.CsvReader;
import dev.heapstone.storage.internal.csv.CsvWriter;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.OutputFile;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Export;
import dev.heapstone.storage.internal.transfer.Import;
import dev.heapstone.storage.internal.transfer.Origin;
import dev.heapstone.storage.internal.transfer.TypeFile;
import dev.heapstone.storage.internal.transfer.TypeWriter;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Exports, imports and conversions. Each failure is a {@link StorageException}. */
public final class Exchange {
  /** Beside a folder's tables: which storage and commit they are of, the root, and the types. */
  public static final String CATALOG = "heapstone.catalog";

  public static final String CSV = "csv";
  public static final String BINARY = "bin";

  private Exchange() {}

  /**
   * Exports each type that {@code paths} gives a file, which it is asked with the type's number,
   * name and file name.
   */
  public static List<Export.Written> exportBinary(
      FileStore store, Destinations paths, Progress progress) {
    try (Export export = new Export(store)) {
      return export.run(choose(export.origin, paths), TypeFile::writer, progress);
    } catch (IOException e) {
      throw new StorageException("Cannot export: " + e, e);
    }
  }

  /** Where a type goes. */
  public interface Destinations {
    /** Null leaves it out. */
    @Nullable Path of(int type, String typeName, String fileName);
  }

  private static Map<Integer, Path> choose(Origin origin, Destinations paths) {
    Map<Integer, Path> chosen = new TreeMap<>();
    origin
        .fileNames()
        .forEach(
            (type, name) -> {
              Path path = paths.of(type, origin.definition(type).name(), name);
              if (path != null && chosen.containsValue(path)) {
                throw new StorageException("Cannot export several types into " + path + ".");
              } else if (path != null) {
                chosen.put(type, path);
              }
            });
    return chosen;
  }

  /**
   * Exports the chosen types into a folder, or into a file ending in .csv the one type that it is
   * named after.
   */
  public static List<Export.Written> exportCsv(
      FileStore store, Path target, Predicate<String> types, char separator, Progress progress) {
    TypeWriter.Format format = CsvWriter.format(separator);
    try (Export export = new Export(store)) {
      if (hasSuffix(target, CSV)) {
        return export.run(Map.of(typeOf(target, export.origin), target), format, progress);
      }
      export.addCatalog(target.resolve(CATALOG));
      return export.run(
          choose(
              export.origin,
              (type, name, file) -> types.test(name) ? target.resolve(file + "." + CSV) : null),
          format,
          progress);
    } catch (IOException e) {
      throw new StorageException("Cannot export to " + target + ": " + e, e);
    }
  }

  private static int typeOf(Path file, Origin origin) {
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    Map<Integer, String> names = new TreeMap<>(origin.fileNames());
    names
        .values()
        .removeIf(
            other ->
                !Origin.isCalled(other.replaceFirst("-\\d+$", ""), name)
                    && !Origin.isCalled(other, name));
    if (names.size() != 1) {
      throw new StorageException(
          "Cannot export to "
              + file
              + ": "
              + (names.isEmpty()
                  ? "no stored type has that name"
                  : "it could be any of " + names.values())
              + ". Export to a folder.");
    }
    return names.keySet().iterator().next();
  }

  private static boolean hasSuffix(Path file, String... suffixes) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return Arrays.stream(suffixes).anyMatch(suffix -> name.endsWith("." + suffix));
  }

  /** Reads and checks exported files. See {@link Import} for what the caller must see to. */
  public static Import readBinary(
      FileStore store, List<Path> files, LongSupplier newIds, Progress progress) {
    Import target = new Import(store, newIds, false);
    for (int i = 0; i < files.size(); i++) {
      Path path = files.get(i);
      importing(
          path,
          () -> {
            try (TypeFile file = new TypeFile(disk(store), path.toAbsolutePath())) {
              target.expect(file.origin);
              file.sendTo(
                  (id, body) -> {
                    checkId(target, id, file.type);
                    target.add(id, body);
                  });
            }
          });
      progress.report(i + 1, files.size());
    }
    importing("the files", target::finish);
    return target;
  }

  private static void checkId(Import target, long id, int type) {
    try {
      target.checkId(id, type);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(id + " " + e.getMessage(), e);
    }
  }

  /** The same for a table, or those in a folder. */
  public static Import readCsv(
      FileStore store, Path source, LongSupplier newIds, Progress progress) {
    Import target = new Import(store, newIds, true);
    importing(
        source,
        () -> {
          Disk disk = disk(store);
          List<Path> files = filesIn(disk, source, CSV, "tsv");
          if (files.isEmpty()) {
            throw new IllegalArgumentException("it has no file ending in ." + CSV);
          }
          Origin origin = catalogIn(disk, requireNonNull(files.get(0).getParent()));
          if (origin != null) {
            target.expect(origin);
          } else if (target.isRestore()) {
            throw new IllegalArgumentException(
                "the storage is empty, so it needs the file "
                    + CATALOG
                    + " that was exported beside the tables");
          }
          CsvReader.read(
              disk,
              files,
              origin != null && target.isRestore() ? origin : target.own,
              target,
              progress);
          target.finish();
        });
    return target;
  }

  private static @Nullable Origin catalogIn(Disk disk, Path folder) throws IOException {
    try (TypeFile catalog = new TypeFile(disk, folder.resolve(CATALOG))) {
      return catalog.origin;
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  /**
   * A file, or those of a folder that have a suffix. The hidden ones that spreadsheets leave are
   * none.
   */
  private static List<Path> filesIn(Disk disk, Path source, String... suffixes) throws IOException {
    Path path = source.toAbsolutePath();
    try {
      List<String> names = disk.list(path);
      if (names.isEmpty()) {
        disk.size(path);
      }
      return names.stream()
          .filter(name -> !name.startsWith(".") && !name.startsWith("~$"))
          .sorted()
          .map(path::resolve)
          .filter(file -> hasSuffix(file, suffixes))
          .toList();
    } catch (NotDirectoryException e) {
      return List.of(path);
    }
  }

  /**
   * Imports a file or a folder, in either format, into a store that has no object in memory and no
   * housekeeping.
   */
  public static Import importOffline(FileStore store, Path source, Progress progress) {
    List<Path> binary = new ArrayList<>();
    importing(
        source,
        () -> {
          filesIn(disk(store), source, BINARY, "dat").stream()
              .filter(file -> hasSuffix(file, BINARY, "dat"))
              .forEach(binary::add);
          if (!binary.isEmpty()
              && filesIn(disk(store), source, CSV).stream()
                  .anyMatch(file -> hasSuffix(file, CSV))) {
            throw new IllegalArgumentException("it has both tables and binary files");
          }
        });
    LongSupplier newIds = new AtomicLong(store.highestId())::incrementAndGet;
    Import target =
        binary.isEmpty()
            ? readCsv(store, source, newIds, progress)
            : readBinary(store, binary, newIds, progress);
    store.commit(target);
    return target;
  }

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
    importing(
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

  private static Disk disk(FileStore store) {
    return store.folder().disk().apart();
  }

  private interface Step {
    void run() throws IOException;
  }

  private static void importing(Object source, Step step) {
    try {
      step.run();
    } catch (NoSuchFileException e) {
      throw new StorageException(
          "Cannot import " + source + ": there is no such file or folder.", e);
    } catch (IOException | IllegalArgumentException | MalformedException e) {
      throw new StorageException(
          "Cannot import "
              + source
              + ": "
              + (e instanceof IOException ? e : e.getMessage())
              + ". Nothing was imported.",
          e);
    }
  }
}
