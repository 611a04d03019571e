package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;

/**
 * A set of ids from 1 up, as the record {@link #FREED} holds it: for each range, how many ids lie
 * before it and how many in it. It is built and read in rising order.
 */
public final class IdRanges {
  /**
   * The record with every id that was ever freed. Older records of those ids may still be in the
   * log, and a rebuild of the index would bring them back.
   */
  public static final long FREED = 0;

  private final ByteSink out = new ByteSink(64);
  private long written = 1;

  // The last range, which may still grow.
  private long start = 1;
  private long end = 1;

  /**
   * Adds the ids from {@code first} to just before {@code after}. They must be above all so far.
   */
  public void add(long first, long after) {
    if (first < after) {
      if (first != end) {
        finishRange();
        start = first;
      }
      end = after;
    }
  }

  private void finishRange() {
    if (start < end) {
      out.writeUnsigned(start - written);
      out.writeUnsigned(end - start);
      written = end;
      start = end;
    }
  }

  public boolean isEmpty() {
    return end == 1;
  }

  public ByteSource bytes() {
    finishRange();
    return new ByteSource(out.array(), 0, out.size());
  }

  /** Ranges less some ids, which must rise. */
  public static IdRanges without(ByteSource ranges, long[] ids) {
    IdRanges rest = new IdRanges();
    Cursor cursor = new Cursor(ranges);
    int next = 0;
    for (long from = cursor.ceiling(1); from != Long.MAX_VALUE; from = cursor.ceiling(cursor.end)) {
      for (; next < ids.length && ids[next] < cursor.end; next++) {
        rest.add(from, ids[next]);
        from = Math.max(from, ids[next] + 1);
      }
      rest.add(from, cursor.end);
    }
    return rest;
  }

  /** Reads ranges once, from the lowest to the highest. */
  public static final class Cursor {
    private final ByteSource in;
    private long start = 1;
    private long end = 1;

    public Cursor(ByteSource in) {
      this.in = in;
    }

    /** The lowest id in the set that is at least this one, or {@link Long#MAX_VALUE}. */
    public long ceiling(long id) {
      while ((end <= id || start == end) && in.remaining() > 0) {
        start = plusNext(end);
        end = plusNext(start);
      }
      return end <= id || start == end ? Long.MAX_VALUE : Math.max(id, start);
    }

    private long plusNext(long id) {
      long next = id + in.readUnsigned();
      if (next < id) {
        throw new MalformedException("the freed ids do not rise");
      }
      return next;
    }
  }
}
