package dev.heapstone.storage.internal.transfer;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.OutputFile;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.store.Reading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Sends the records of one commit to a file for each type. It holds a record and a buffer for each
 * type in memory. No file is replaced until all are whole.
 */
public final class Export implements AutoCloseable {
  private static final int CACHE_BYTES = 4 << 20;

  /** What a file has been given. */
  public record Written(int type, String typeName, Path file, long entities, long bytes) {}

  private static final class Outlet {
    final OutputFile file;
    final TypeWriter writer;
    long entities;

    Outlet(OutputFile file, TypeWriter writer) {
      this.file = file;
      this.writer = writer;
    }
  }

  public final Origin origin;
  private final FileStore store;
  private final Disk disk;
  private final Snapshot snapshot;
  private final Map<Integer, Outlet> outlets = new TreeMap<>();
  private final List<OutputFile> files = new ArrayList<>();

  public Export(FileStore store) {
    this.store = store;
    disk = store.folder().disk().apart();
    store.checkOpen();
    snapshot = store.index().snapshot();
    try {
      // After a power cut, a commit that was not durable would look like another storage's past.
      store.flush();
      origin = Origin.of(store, snapshot);
    } catch (RuntimeException | Error e) {
      snapshot.close();
      throw e;
    }
  }

  /** Adds a file with the catalog alone. */
  public void addCatalog(Path file) throws IOException {
    TypeFile.writer(origin, TypeFile.NO_TYPE, create(file)).finish();
  }

  /**
   * Writes the types that have a path here. One that has no entity gets no file, and loses that of
   * an earlier export.
   */
  public List<Written> run(Map<Integer, Path> paths, TypeWriter.Format format, Progress progress)
      throws IOException {
    forEachRecord((id, body) -> send(id, body, paths, format), progress);
    return finish(paths);
  }

  /** The numbers of the types that have entities. It reads all records. */
  public Set<Integer> typesInUse() throws IOException {
    Set<Integer> types = new HashSet<>();
    forEachRecord((id, body) -> types.add((int) body.readUnsigned()), Progress.NONE);
    return types;
  }

  private void forEachRecord(TypeFile.Sink sink, Progress progress) throws IOException {
    Reading reading = new Reading(snapshot, store.reader(), CACHE_BYTES);
    ByteSource body = new ByteSource();
    long[] pages = snapshot.pageNumbers();
    for (int page = 0; page < pages.length; page++) {
      long[] ids = Arrays.stream(snapshot.idsIn(pages[page])).filter(id -> id > 0).toArray();
      reading.expect(ids);
      for (long id : ids) {
        reading.read(id, body);
        sink.add(id, body);
      }
      progress.report(page + 1, pages.length);
    }
  }

  private void send(long id, ByteSource body, Map<Integer, Path> paths, TypeWriter.Format format)
      throws IOException {
    try {
      int start = body.position();
      int type = body.readAtMost(Integer.MAX_VALUE);
      body.rewind(start);
      Path path = paths.get(type);
      if (path == null) {
        return;
      }
      Outlet outlet = outlets.get(type);
      if (outlet == null) {
        OutputFile file = create(path);
        outlet = new Outlet(file, format.open(origin, type, file));
        outlets.put(type, outlet);
      }
      outlet.writer.add(id, body);
      outlet.entities++;
    } catch (MalformedException e) {
      throw new StorageException(
          "Cannot export object " + id + ", as it is malformed: " + e.getMessage(), e);
    }
  }

  private OutputFile create(Path path) throws IOException {
    files.add(new OutputFile(disk, path));
    return files.get(files.size() - 1);
  }

  private List<Written> finish(Map<Integer, Path> paths) throws IOException {
    List<Written> written = new ArrayList<>();
    for (Map.Entry<Integer, Outlet> entry : outlets.entrySet()) {
      Outlet outlet = entry.getValue();
      outlet.writer.finish();
      written.add(
          new Written(
              entry.getKey(),
              origin.definition(entry.getKey()).name(),
              outlet.file.path(),
              outlet.entities,
              outlet.file.end()));
    }
    OutputFile.publish(disk, files);
    files.clear();
    for (Map.Entry<Integer, Path> entry : paths.entrySet()) {
      if (!outlets.containsKey(entry.getKey())) {
        disk.delete(entry.getValue().toAbsolutePath());
      }
    }
    return written;
  }

  @Override
  public void close() {
    files.forEach(OutputFile::discard);
    snapshot.close();
  }
}
