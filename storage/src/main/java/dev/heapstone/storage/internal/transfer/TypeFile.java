package dev.heapstone.storage.internal.transfer;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.OutputFile;
import dev.heapstone.storage.internal.log.RecordFileReader;
import dev.heapstone.storage.internal.log.RecordFileWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/**
 * An exported file that is being read. It has the catalog that its records need, then a record with
 * id 0 that names its type, and then the entities.
 */
public final class TypeFile implements Closeable {
  /** The type of a file that has the whole catalog, and no entity. */
  public static final int NO_TYPE = 0;

  private static final long LABEL = 0;

  public final Origin origin;
  public final int type;

  /** See {@link Origin#fileNames}. */
  public final String name;

  private final Path path;
  private final RecordFileReader reader;

  public TypeFile(Disk disk, Path path) throws IOException {
    this.path = path;
    reader = new RecordFileReader(disk, path);
    try {
      Records catalog = new Records();
      while (reader.next() && reader.id() < 0) {
        catalog.add(reader.id(), reader.body);
      }
      if (reader.id() != LABEL) {
        throw new MalformedException("it does not name its type");
      }
      type = reader.body.readAtMost(Integer.MAX_VALUE);
      name = reader.body.readText();
      origin =
          new Origin(
              reader.storageId(),
              reader.commit(),
              Catalog.checkedId(reader.body.readUnsigned()),
              Root.readAll(catalog),
              Catalog.readDefinitions(catalog.ids(), catalog));
    } catch (MalformedException e) {
      reader.close();
      throw malformed(e);
    } catch (IOException | RuntimeException | Error e) {
      reader.close();
      throw e;
    }
  }

  /** Takes a file's entities. */
  public interface Sink {
    void add(long id, ByteSource body) throws IOException;
  }

  /** Each body starts with the type's number. */
  public void sendTo(Sink sink) throws IOException {
    try {
      while (reader.next()) {
        int start = reader.body.position();
        if (reader.id() <= 0 || reader.body.readUnsigned() != type) {
          throw new MalformedException("record " + reader.id() + " is not of its type");
        }
        reader.body.rewind(start);
        sink.add(reader.id(), reader.body);
      }
    } catch (MalformedException e) {
      throw malformed(e);
    }
  }

  private StorageException malformed(MalformedException cause) {
    return new StorageException(path + " is malformed: " + cause.getMessage() + ".", cause);
  }

  @Override
  public void close() {
    reader.close();
  }

  /** The {@link TypeWriter.Format} of these files. */
  public static TypeWriter writer(Origin origin, int type, OutputFile file) throws IOException {
    RecordBatch head = new RecordBatch();
    origin.roots().forEach((root, entity) -> root.write(entity, head));
    origin
        .definitions()
        .forEach(
            (number, definition) -> {
              if (type == NO_TYPE || number == type || !definition.constants().isEmpty()) {
                Catalog.writeDefinition(number, definition, head);
              }
            });
    ByteSink label = head.begin();
    label.writeUnsigned(type);
    label.writeText(origin.fileNames().getOrDefault(type, ""));
    label.writeUnsigned(origin.highestId());
    head.end(LABEL);
    RecordFileWriter records = new RecordFileWriter(file, origin.storageId(), origin.commit());
    for (int i = 0; i < head.size(); i++) {
      records.add(head.id(i), head.bytes(i), head.start(i), head.length(i));
    }
    return new TypeWriter() {
      @Override
      public void add(long id, ByteSource body) throws IOException {
        records.add(id, body.array(), body.position(), body.remaining());
      }

      @Override
      public void finish() throws IOException {
        records.finish();
      }
    };
  }
}
