package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The catalog's records that name an entity, and so keep it and all that it reaches. */
public enum Root {
  APPLICATION(-1, "root"),
  /** A map from each name to a {@code Lazy}, for what extensions keep beside the application. */
  NAMED(-2, "named roots");

  private static final int TAG = 0;

  public final long recordId;
  private final String label;

  Root(long recordId, String label) {
    this.recordId = recordId;
    this.label = label;
  }

  /** The one whose record has this id, or null. */
  public static @Nullable Root withRecord(long id) {
    return id == APPLICATION.recordId ? APPLICATION : id == NAMED.recordId ? NAMED : null;
  }

  /** Appends the record that names an entity, or none if that is 0. */
  public void write(long entity, RecordBatch batch) {
    ByteSink out = batch.begin();
    out.writeUnsigned(TAG);
    out.writeText(label);
    out.writeUnsigned(entity);
    batch.end(recordId);
  }

  /** The entity's id, or 0 if there is none. */
  public long read(RecordSource source) {
    ByteSource in = new ByteSource();
    if (!source.read(recordId, in)) {
      return 0;
    }
    if (in.readUnsigned() != TAG || !in.readText().equals(label)) {
      throw new MalformedException("the record " + recordId + " does not name the " + label);
    }
    return in.readUnsigned();
  }

  /** The entity of each root that has one. */
  public static Map<Root, Long> readAll(RecordSource source) {
    Map<Root, Long> entities = new EnumMap<>(Root.class);
    for (Root root : values()) {
      long entity = root.read(source);
      if (entity != 0) {
        entities.put(root, entity);
      }
    }
    return entities;
  }

  @Override
  public String toString() {
    return label;
  }
}
