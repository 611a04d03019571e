package dev.heapstone.storage.internal.exchange;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.csv.CsvReader;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Import;
import dev.heapstone.storage.internal.transfer.Origin;
import dev.heapstone.storage.internal.transfer.TypeFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Reads and checks exported files. See {@link Import} for what the caller must see to. Each failure
 * is a {@link StorageException}.
 */
public final class Importer {
  private static final String[] TABLES = {Names.CSV, "tsv"};
  private static final String[] BINARIES = {Names.BINARY, "dat"};

  private Importer() {}

  public static Import binary(
      FileStore store, List<Path> files, LongSupplier newIds, Progress progress) {
    Import target = new Import(store, newIds);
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

  /** Each source is a table, or a folder of them. */
  public static Import csv(
      FileStore store, List<Path> sources, LongSupplier newIds, Progress progress) {
    Import target = new Import(store, newIds);
    List<Path> files = new ArrayList<>();
    List<Origin> origins = new ArrayList<>();
    for (Path source : sources) {
      importing(
          source,
          () -> {
            List<Path> tables = filesIn(disk(store), source, TABLES);
            if (tables.isEmpty()) {
              throw new IllegalArgumentException("it has no file ending in ." + Names.CSV);
            }
            files.addAll(tables);
            Origin origin = Names.catalogIn(disk(store), requireNonNull(tables.get(0).getParent()));
            if (origin != null) {
              target.expect(origin);
              origins.add(origin);
            } else if (target.isRestore()) {
              throw new IllegalArgumentException(
                  "the storage is empty, so it needs the file "
                      + Names.CATALOG
                      + " that was exported beside the tables");
            }
          });
    }
    importing(
        sources.size() == 1 ? sources.get(0) : "the tables",
        () -> {
          CsvReader.read(
              disk(store),
              files,
              target.isRestore() && !origins.isEmpty() ? origins.get(0) : target.own,
              target,
              progress);
          target.finish();
        });
    return target;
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
          .filter(file -> Names.hasSuffix(file, suffixes))
          .toList();
    } catch (NotDirectoryException e) {
      return List.of(path);
    }
  }

  /**
   * Imports files or folders, in either format, into a store that has no object in memory and no
   * housekeeping.
   */
  public static Import offline(FileStore store, List<Path> sources, Progress progress) {
    List<Path> files = new ArrayList<>();
    for (Path source : sources) {
      importing(
          source,
          () -> files.addAll(filesIn(disk(store), source, Names.CSV, "tsv", Names.BINARY, "dat")));
    }
    List<Path> binaries = files.stream().filter(file -> Names.hasSuffix(file, BINARIES)).toList();
    if (!binaries.isEmpty() && binaries.size() < files.size()) {
      throw new StorageException(
          "Cannot import both tables and binary files at once. Nothing was imported.");
    }
    LongSupplier newIds = new AtomicLong(store.highestId())::incrementAndGet;
    Import target =
        binaries.isEmpty()
            ? csv(store, sources, newIds, progress)
            : binary(store, binaries, newIds, progress);
    store.commit(target);
    return target;
  }

  private static Disk disk(FileStore store) {
    return store.folder().disk().apart();
  }

  interface Step {
    void run() throws IOException;
  }

  static void importing(Object source, Step step) {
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
