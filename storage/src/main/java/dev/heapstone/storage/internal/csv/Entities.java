package dev.heapstone.storage.internal.csv;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.storage.internal.transfer.Import;
import dev.heapstone.storage.internal.transfer.Origin;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the ids in some tables mean. What it refuses is an {@link IllegalArgumentException} that
 * goes on from the cell's text.
 */
final class Entities {
  private static final Pattern ID = Pattern.compile("['#]?(\\d{1,18})(?:[.,]0{1,2})?");
  private static final Pattern LABEL = Pattern.compile("(?i)#?(new\\w*)");

  private final Origin origin;

  /** Null for a conversion, which knows no entity but those of its file. */
  private final @Nullable Import target;

  private final Map<String, Long> labels = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final LongMap<Layout> listed = new LongMap<>();

  Entities(Origin origin, @Nullable Import target) {
    this.origin = origin;
    this.target = target;
  }

  /**
   * Takes note of the id in a row. Only the rows of one object's elements may share one. Returns
   * whether it is the first.
   */
  boolean list(String text, Layout layout) {
    Matcher label = LABEL.matcher(text);
    if (label.matches()) {
      if (target == null) {
        throw new IllegalArgumentException("is a new object, which needs importCsv");
      }
      labels.computeIfAbsent(label.group(1), key -> target.newId());
    }
    long id = id(text);
    Layout before = listed.get(id);
    if (before != null && (before != layout || layout.indexColumn < 0)) {
      throw new IllegalArgumentException(
          "is there twice"
              + (before == layout ? "" : ", also in " + before.table.path)
              + ". Give a new object an id such as new1");
    }
    if (before == null && target != null && !label.matches()) {
      target.checkId(id, layout.number);
    }
    listed.put(id, layout);
    return before == null;
  }

  boolean isLabel(String text) {
    return labels.containsKey(text);
  }

  long id(String text) {
    Matcher parts = ID.matcher(text);
    if (parts.matches() && Long.parseLong(parts.group(1)) > 0) {
      return Long.parseLong(parts.group(1));
    }
    if (!parts.usePattern(LABEL).matches()) {
      throw new IllegalArgumentException("is no id. Give a new object one such as new1");
    }
    Long id = labels.get(parts.group(1));
    if (id == null) {
      throw new IllegalArgumentException("is the id of no row");
    }
    return id;
  }

  /** A reference that the stored record does not have. */
  Content.Reference reference(String referent, Slot slot) {
    long id = id(referent);
    if (target != null) {
      Layout layout = listed.get(id);
      int type = layout != null ? layout.number : target.readStored(id, new ByteSource());
      if (type == 0) {
        throw new IllegalArgumentException("is an unknown id: no row and no stored object has it");
      }
      // An empty storage cannot tell an edit from what an older class has left.
      if (!target.isRestore() && !slot.takes(origin.definition(type), origin)) {
        throw new IllegalArgumentException(
            "is a "
                + origin.definition(type).name()
                + ", and a "
                + Origin.sourceName(slot.typeName())
                + " is needed");
      }
    }
    return new Content.Reference(id);
  }

  /** Whether an id is that of a long string. */
  boolean isText(long id) {
    int type = target == null ? 0 : target.readStored(id, new ByteSource());
    return type != 0 && origin.definition(type).name().equals(String.class.getName());
  }

  /** An object's stored record, if it has one of this very type. */
  @Nullable Content stored(long id, Layout layout) {
    ByteSource body = new ByteSource();
    return target != null && target.readStored(id, body) == layout.number
        ? new Content(layout.type, id, body)
        : null;
  }
}
