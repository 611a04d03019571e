package dev.heapstone.persistence.internal.storing;

import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.base.internal.collections.RunList;
import dev.heapstone.persistence.internal.handler.KnownType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The entities that one {@link Encoder} is to write: a row for each, with the row that it was
 * reached from. It grows by pages, as the garbage collector has to track each write to a huge
 * array.
 */
final class Backlog {
  static final int NO_PARENT = -1;

  /** The flag of an array that is stored already, and is written because its owner is. */
  static final int FOLLOWS = 1;

  /** The flag of a collection that is private to a container, as are the collections in it. */
  static final int NESTS = 2;

  /** The flag of an entity that was reached through a wrapper. */
  static final int GUARDED = 4;

  /**
   * The flag of a second row for a collection whose first row lacks {@link #NESTS}. The collection
   * is not written again, but the collections in it are followed.
   */
  static final int REVISITED = 8;

  private static final int BITS = 10;
  private static final int MASK = (1 << BITS) - 1;

  private static final class Page {
    Object[] entities;
    KnownType[] types;
    int[] parents;
    byte[] flags;

    Page(int capacity) {
      entities = new Object[capacity];
      types = new KnownType[capacity];
      parents = new int[capacity];
      flags = new byte[capacity];
    }

    void grow() {
      entities = Arrays.copyOf(entities, 4 * entities.length);
      types = Arrays.copyOf(types, entities.length);
      parents = Arrays.copyOf(parents, entities.length);
      flags = Arrays.copyOf(flags, entities.length);
    }
  }

  private final RunList ids = new RunList(1);
  private final LongSet listed = new LongSet();
  private final LongSet nesting = new LongSet();
  private Page last = new Page(1);
  private Page[] pages = {last};
  private int size;

  int size() {
    return size;
  }

  /**
   * Adds a row for a new id, or for one that {@link #NESTS} for the first time. So what a store
   * writes does not depend on the way by which it first reaches an entity.
   */
  void add(Object entity, KnownType type, long id, int parent, int flags) {
    boolean nestsAnew = (flags & NESTS) != 0 && nesting.add(id);
    if (listed.add(id)) {
      addRow(entity, type, id, parent, flags);
    } else if (nestsAnew) {
      addRow(entity, type, id, parent, flags | REVISITED);
    }
  }

  private void addRow(Object entity, KnownType type, long id, int parent, int flags) {
    int at = size & MASK;
    if (at == last.entities.length || (at == 0 && size > 0)) {
      grow();
    }
    last.entities[at] = entity;
    last.types[at] = type;
    last.parents[at] = parent;
    last.flags[at] = (byte) flags;
    ids.add(id);
    size++;
  }

  private void grow() {
    if (size <= MASK) {
      last.grow();
      return;
    }
    if (size >> BITS == pages.length) {
      pages = Arrays.copyOf(pages, 2 * pages.length);
    }
    last = new Page(1 << BITS);
    pages[size >> BITS] = last;
  }

  Object entity(int row) {
    return pages[row >> BITS].entities[row & MASK];
  }

  KnownType type(int row) {
    return pages[row >> BITS].types[row & MASK];
  }

  long id(int row) {
    return ids.get(row);
  }

  int parent(int row) {
    return pages[row >> BITS].parents[row & MASK];
  }

  boolean is(int row, int flag) {
    return (pages[row >> BITS].flags[row & MASK] & flag) != 0;
  }

  /** Has a draft hold the entities, and nothing else of this. */
  void mentionIn(Draft draft) {
    for (int row = 0; row < size; row += 1 << BITS) {
      draft.mention(pages[row >> BITS].entities);
    }
  }

  /** The synchronized wrapper around an entity, if it was reached through one. */
  @Nullable Object monitor(int of) {
    for (int row = of; is(row, GUARDED); row = parent(row)) {
      if (type(parent(row)).handler().guardsParts()) {
        return entity(parent(row));
      }
    }
    return null;
  }

  /** The path to an entity, and from there to a referent of it if one is given. */
  String path(int to, @Nullable Object referent) {
    FieldPath path = new FieldPath(referent);
    for (int row = to; row != NO_PARENT; row = parent(row)) {
      path.addOwner(entity(row), type(row).handler());
    }
    return path.toString();
  }
}
