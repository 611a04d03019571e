package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import java.util.List;

/** Finds a record's references from its bytes and its definition alone. */
public final class References {
  private References() {}

  /**
   * Reads past the fields of the record with this id, and adds the ids that they refer to.
   *
   * @return how many ids the first {@code leading} fields have added
   */
  public static int inFields(
      TypeDefinition type, int leading, long id, ByteSource in, LongList found) {
    List<FieldDefinition> fields = type.fields();
    int inLeading = 0;
    for (int i = 0; i < fields.size(); i++) {
      long referent = inField(fields.get(i).kind(), id, in);
      if (referent != 0) {
        found.add(referent);
        inLeading += i < leading ? 1 : 0;
      }
    }
    return inLeading;
  }

  /** Reads past one field, and returns the id that it refers to, or 0. */
  public static long inField(FieldKind kind, long id, ByteSource in) {
    switch (kind) {
      case REFERENCE -> {
        return inSlot(in.readUnsigned(), id, in);
      }
      case FLOAT, DOUBLE -> in.skip(kind.width());
      default -> in.readUnsigned();
    }
    return 0;
  }

  /**
   * Reads past the columns, which follow the fields, and adds the ids that they refer to.
   *
   * @param highestId bounds what a run can make this allocate
   * @return how many ids the first column has added
   */
  public static int inColumns(
      TypeDefinition type, long id, long highestId, ByteSource in, LongList found) {
    List<FieldDefinition> columns = type.columns();
    int rows = columns.isEmpty() ? 0 : in.readAtMost(Integer.MAX_VALUE);
    int before = found.size();
    int inFirst = 0;
    for (int i = 0; i < columns.size(); i++) {
      FieldKind kind = columns.get(i).kind();
      if (kind == FieldKind.REFERENCE) {
        inColumn(rows, id, highestId, in, found);
      } else {
        in.skip((long) rows * kind.width());
      }
      inFirst = i == 0 ? found.size() - before : inFirst;
    }
    return inFirst;
  }

  private static void inColumn(int rows, long id, long highestId, ByteSource in, LongList found) {
    long last = id;
    int left = rows;
    while (left > 0) {
      long head = in.readUnsigned();
      if (head == Head.RUN) {
        for (int run = in.readAtMost((int) Math.min(left, Math.max(0, highestId - last)));
            run > 0;
            run--) {
          found.add(++last);
          left--;
        }
      } else {
        long referent = inSlot(head, last, in);
        if (referent != 0) {
          found.add(referent);
          last = referent;
        }
        left--;
      }
    }
  }

  static long inSlot(long head, long base, ByteSource in) {
    switch (Head.form(head)) {
      case Head.ENTITY -> {
        return Head.entityId(head, base);
      }
      case Head.LATIN1 -> in.skip(Head.operand(head));
      case Head.ENUM -> in.readUnsigned();
      default -> {
        if (head != Head.NULL) {
          ValueKind.ofHead(head).skip(in);
        }
      }
    }
    return 0;
  }
}
