package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.ForgivingFile;
import dev.heapstone.storage.internal.disk.FusedDisk;
import dev.heapstone.storage.internal.disk.NoDescriptorException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The files that are left of a storage, any of which may be damaged.
 *
 * @param manifest null if it is damaged or missing
 * @param files the data files that are there, each with the length to read. Dissolved ones are
 *     among them, as they may have what their copies have lost
 * @param isComplete whether the manifest vouches that no settled byte is missing
 */
public record Remains(
    Folder folder, @Nullable Manifest manifest, List<DataFile> files, boolean isComplete) {

  /**
   * Looks at a folder's names, lengths and manifest.
   *
   * @param damage hears of each fault in those
   * @throws StorageException if there is no storage, or one of a newer format
   */
  public static Remains find(FusedDisk disk, Path path, Consumer<String> damage)
      throws IOException {
    Folder unknown = new Folder(disk, path, new UUID(0, 0));
    List<DataFile> present = new ArrayList<>();
    for (DataFile file : unknown.findDataFiles()) {
      try {
        disk.open(unknown.file(file), Disk.Mode.READ).close();
        present.add(file.withLength(disk.size(unknown.file(file))));
      } catch (NoDescriptorException e) {
        throw e;
      } catch (IOException e) {
        damage.accept(unknown.file(file) + " cannot be opened: " + e);
      }
    }
    present.sort(Comparator.comparingInt(DataFile::number));
    UUID likeliest = likeliestId(unknown, present);
    Manifest manifest = readManifest(disk, path);
    if (manifest != null && manifest.role() == Manifest.Role.UNFINISHED_BACKUP) {
      throw new StorageException(
          "The first backup into " + path + " has not finished, so it holds no whole commit.");
    } else if (manifest != null) {
      return listedBy(manifest, new Folder(disk, path, manifest.storageId()), present, damage);
    }
    if (present.isEmpty()) {
      throw new StorageException("There is no data file in " + path + " to salvage.");
    }
    damage.accept("The manifest in " + path + " is damaged or missing.");
    return new Remains(new Folder(disk, path, likeliest), null, present, false);
  }

  private static @Nullable Manifest readManifest(FusedDisk disk, Path path)
      throws NoDescriptorException {
    try {
      return Manifest.read(disk, path);
    } catch (NoDescriptorException e) {
      throw e;
    } catch (IOException | StorageException e) {
      return null;
    }
  }

  private static Remains listedBy(
      Manifest manifest, Folder folder, List<DataFile> present, Consumer<String> damage) {
    Map<Path, DataFile> files = new LinkedHashMap<>();
    present.forEach(file -> files.put(folder.file(file), file));
    List<DataFile> settled = new ArrayList<>();
    boolean isComplete = true;
    for (DataFile listed : manifest.settled().files()) {
      Path path = folder.file(listed);
      DataFile found = files.get(path);
      if (found == null) {
        damage.accept(path + " is missing.");
        isComplete = false;
      } else if (found.length() < listed.length()) {
        damage.accept(path + " has " + found.length() + " of its " + listed.length() + " bytes.");
        isComplete = false;
        settled.add(found);
      } else {
        settled.add(listed);
      }
    }
    // All else in a backup is the start of a later one.
    return new Remains(
        folder, manifest, manifest.isBackup() ? settled : List.copyOf(files.values()), isComplete);
  }

  /** The id that most headers have. An intact header outweighs all damaged ones. */
  private static UUID likeliestId(Folder folder, List<DataFile> dataFiles) throws IOException {
    List<Path> paths = new ArrayList<>(dataFiles.stream().map(folder::file).toList());
    for (String prefix : List.of(Folder.MANIFEST, Folder.INDEX)) {
      for (int number : Folder.numbers(folder.disk(), folder.path(), prefix, "")) {
        paths.add(folder.numbered(prefix, number));
      }
    }
    Map<UUID, Long> votes = new LinkedHashMap<>(Map.of(folder.storageId(), 0L));
    for (Path path : paths) {
      byte[] header;
      try (DiskFile file = new ForgivingFile(folder.disk().open(path, Disk.Mode.READ))) {
        header = FileHeader.readBytes(file);
      } catch (NoDescriptorException e) {
        throw e;
      } catch (IOException e) {
        // A manifest or an index that cannot be opened counts as damaged later.
        continue;
      }
      if (FileHeader.isIntact(header)) {
        votes.merge(FileHeader.parse(header, path).storageId(), (long) paths.size(), Long::sum);
      } else {
        votes.merge(FileHeader.uncheckedStorageId(header), 1L, Long::sum);
      }
    }
    votes.put(folder.storageId(), 0L);
    return Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  DiskFile open(DataFile file) throws IOException {
    return new ForgivingFile(folder.disk().open(folder.file(file), Disk.Mode.READ));
  }

  BlockScanner scanner(DiskFile open, DataFile file, long from) {
    return new BlockScanner(open, folder.storageId(), file, Math.max(from, FileHeader.SIZE));
  }

  /** The log as the manifest has it, or an empty one. */
  public LogState settled() {
    return manifest == null ? LogState.EMPTY : manifest.settled();
  }
}
