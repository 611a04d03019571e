package dev.heapstone.storage.internal.exchange;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.csv.CsvWriter;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Export;
import dev.heapstone.storage.internal.transfer.Origin;
import dev.heapstone.storage.internal.transfer.TypeFile;
import dev.heapstone.storage.internal.transfer.TypeWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Exports types to files. Each failure is a {@link StorageException}. */
public final class Exporter {
  private Exporter() {}

  /**
   * Exports each type that {@code paths} gives a file, which it is asked with the type's number,
   * name and file name.
   */
  public static List<Export.Written> binary(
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
  public static List<Export.Written> csv(
      FileStore store, Path target, Predicate<String> types, char separator, Progress progress) {
    TypeWriter.Format format = CsvWriter.format(separator);
    try (Export export = new Export(store)) {
      boolean isOneFile = Names.hasSuffix(target, Names.CSV);
      Path folder =
          isOneFile ? requireNonNull(target.toAbsolutePath().getParent()) : target.toAbsolutePath();
      Map<Integer, Path> paths =
          isOneFile
              ? Map.of(typeOf(target, export), target)
              : choose(
                  export.origin,
                  (type, name, file) ->
                      types.test(name) ? target.resolve(file + "." + Names.CSV) : null);
      if (isOneFile || paths.size() < export.origin.definitions().size()) {
        checkHasNoOtherExport(store, folder);
      }
      export.addCatalog(folder.resolve(Names.CATALOG));
      return export.run(paths, format, progress);
    } catch (IOException e) {
      throw new StorageException("Cannot export to " + target + ": " + e, e);
    }
  }

  /** The new catalog would vouch for the tables that stay. */
  private static void checkHasNoOtherExport(FileStore store, Path folder) throws IOException {
    Origin other = Names.catalogIn(store.folder().disk().apart(), folder);
    if (other != null
        && !(other.storageId().equals(store.folder().storageId())
            && store.index().state().includes(other.commit()))) {
      throw new StorageException(
          "Cannot export some of the types to "
              + folder
              + ": it has an export of another storage, or from before a restore. Name another"
              + " folder.");
    }
  }

  /** Of the versions of a class, it is the one that has objects. */
  private static int typeOf(Path file, Export export) throws IOException {
    List<Integer> named = export.origin.typesOfFile(file);
    List<Integer> used =
        named.size() > 1 ? named.stream().filter(export.typesInUse()::contains).toList() : named;
    if (named.isEmpty() || used.size() > 1) {
      throw new StorageException(
          "Cannot export to "
              + file
              + ": "
              + (named.isEmpty()
                  ? "no stored type has that name"
                  : "it could be any of "
                      + used.stream().map(export.origin.fileNames()::get).toList())
              + ". Export to a folder.");
    }
    return (used.isEmpty() ? named : used).get(0);
  }
}
