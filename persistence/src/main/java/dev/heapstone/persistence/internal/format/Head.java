package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;

/**
 * The number that starts whatever is in a reference slot. Its two lowest bits are the form, and the
 * others the operand.
 */
public final class Head {
  /** The operand is 0 for null, 1 for a run, or the tag of a {@link ValueKind}. */
  public static final int TAGGED = 0;

  /** The operand is the zigzagged distance to an entity's id. */
  public static final int ENTITY = 1;

  /** The operand is the length of the Latin-1 string that follows. */
  public static final int LATIN1 = 2;

  /** The operand is an enum's type number; the index of a name in its definition follows. */
  public static final int ENUM = 3;

  public static final long NULL = 0;

  /** In a column only: a count follows, of entities whose ids are each one above the last. */
  public static final long RUN = 1 << 2;

  private Head() {}

  public static long of(int form, long operand) {
    return operand << 2 | form;
  }

  public static int form(long head) {
    return (int) head & 3;
  }

  public static long operand(long head) {
    return head >>> 2;
  }

  public static long entity(long id, long base) {
    return of(ENTITY, ByteSink.zigzag(id - base));
  }

  /** Writes so many entities, each with an id one above the last. */
  public static void writeRun(int length, ByteSink out) {
    if (length == 1) {
      out.writeUnsigned(entity(1, 0));
    } else if (length > 1) {
      out.writeUnsigned(RUN);
      out.writeUnsigned(length);
    }
  }

  public static long entityId(long head, long base) {
    long id = base + ByteSource.unzigzag(operand(head));
    if (id <= 0) {
      throw new MalformedException("a reference has the id " + id);
    }
    return id;
  }
}
