package dev.heapstone.persistence.internal.format;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a record holds, read and written with no class but from its definition. A cell is null, a
 * box, a value, a {@link Reference} or a {@link Constant}. A column of bytes has pieces for cells.
 */
public final class Content {
  /** The bytes in a piece. As text, that is well within what a spreadsheet's cell holds. */
  public static final int PIECE = 3000;

  public record Reference(long id) {}

  /** An enum's type number, and the index in that definition. */
  public record Constant(int type, int index) {}

  private final TypeDefinition definition;
  private final long id;
  private final List<@Nullable Object> fields = new ArrayList<>();
  private final int count;
  private final ByteSource columns;

  /** Reads a body from after its type number. The bytes must not change. */
  public Content(TypeDefinition definition, long id, ByteSource in) {
    this.definition = definition;
    this.id = id;
    for (FieldDefinition field : definition.fields()) {
      fields.add(readField(field.kind(), id, in));
    }
    count = definition.columns().isEmpty() ? 0 : in.readAtMost(Integer.MAX_VALUE);
    columns = new ByteSource(in.array(), in.position(), in.end());
  }

  public List<@Nullable Object> fields() {
    return fields;
  }

  public int rows() {
    return count > 0 && definition.columns().get(0).kind() == FieldKind.BYTE
        ? (count - 1) / PIECE + 1
        : count;
  }

  /** Gives a column's cell for each of the {@link #rows} in turn. */
  public Column column(int index) {
    ByteSource in = new ByteSource(columns.array(), columns.position(), columns.end());
    for (int before = 0; before < index; before++) {
      new Column(definition.columns().get(before).kind(), in).skip(count);
    }
    return new Column(definition.columns().get(index).kind(), in);
  }

  /** The number of elements, in which each byte counts. */
  public int length() {
    return count;
  }

  /** So many of a column's elements as there are from an index on. Bytes come singly. */
  public List<@Nullable Object> slice(int index, int from, int most) {
    Column column = column(index);
    column.skip(Math.min(from, count));
    List<@Nullable Object> cells = new ArrayList<>();
    for (int left = Math.min(most, count - from); left > 0; left--) {
      cells.add(column.kind == FieldKind.BYTE ? Byte.valueOf(column.in.readByte()) : column.next());
    }
    return cells;
  }

  /** Reads one column. */
  public final class Column {
    private final FieldKind kind;
    private final ByteSource in;
    private long last = id;
    private int run;

    private Column(FieldKind kind, ByteSource in) {
      this.kind = kind;
      this.in = in;
    }

    public @Nullable Object next() {
      return switch (kind) {
        case REFERENCE -> nextSlot();
        case BOOLEAN -> Boolean.valueOf(in.readByte() != 0);
        case BYTE ->
            Arrays.copyOfRange(in.array(), in.skip(Math.min(PIECE, in.remaining())), in.position());
        case SHORT -> Short.valueOf((short) in.readUnsignedShort());
        case CHAR -> Character.valueOf((char) in.readUnsignedShort());
        case INT -> Integer.valueOf(in.readInt());
        case LONG -> Long.valueOf(in.readLong());
        case FLOAT, DOUBLE -> kind.read(in);
      };
    }

    private void skip(int elements) {
      if (kind != FieldKind.REFERENCE) {
        in.skip((long) elements * kind.width());
        return;
      }
      for (int left = elements; left > 0; ) {
        if (run > 0) {
          int taken = Math.min(run, left);
          run -= taken;
          last += taken;
          left -= taken;
          continue;
        }
        long head = in.readUnsigned();
        if (head == Head.RUN) {
          run = in.readAtMost(count);
        } else {
          long referent = References.inSlot(head, last, in);
          last = referent == 0 ? last : referent;
          left--;
        }
      }
    }

    private @Nullable Object nextSlot() {
      while (run == 0) {
        long head = in.readUnsigned();
        if (head != Head.RUN) {
          Object cell = readSlot(head, last, in);
          last = cell instanceof Reference reference ? reference.id() : last;
          return cell;
        }
        run = in.readAtMost(count);
      }
      run--;
      return new Reference(++last);
    }
  }

  /** Reads one field of the record with this id. */
  public static @Nullable Object readField(FieldKind kind, long id, ByteSource in) {
    return kind == FieldKind.REFERENCE ? readSlot(in.readUnsigned(), id, in) : kind.read(in);
  }

  private static @Nullable Object readSlot(long head, long base, ByteSource in) {
    return switch (Head.form(head)) {
      case Head.ENTITY -> new Reference(Head.entityId(head, base));
      case Head.ENUM -> new Constant((int) Head.operand(head), in.readAtMost(Integer.MAX_VALUE));
      default -> head == Head.NULL ? null : Values.read(head, in);
    };
  }

  /** Writes a body from after its type number, in the very bytes that a store would. */
  public static void write(
      TypeDefinition definition,
      long id,
      List<@Nullable Object> fields,
      List<List<@Nullable Object>> rows,
      ByteSink out) {
    for (int i = 0; i < fields.size(); i++) {
      FieldKind kind = definition.fields().get(i).kind();
      if (kind == FieldKind.REFERENCE) {
        writeSlot(fields.get(i), id, out);
      } else {
        kind.write(requireNonNull(fields.get(i)), out);
      }
    }
    for (int column = 0; column < definition.columns().size(); column++) {
      FieldKind kind = definition.columns().get(column).kind();
      List<@Nullable Object> cells = new ArrayList<>(rows.size());
      long count = 0;
      for (List<@Nullable Object> row : rows) {
        cells.add(row.get(column));
        count +=
            kind == FieldKind.BYTE && row.get(column) instanceof byte[] piece ? piece.length : 1;
      }
      if (column == 0) {
        out.writeUnsigned(count);
      }
      if (kind == FieldKind.REFERENCE) {
        writeSlots(cells, id, out);
      } else {
        for (Object cell : cells) {
          writePrimitive(kind, requireNonNull(cell), out);
        }
      }
    }
  }

  private static void writePrimitive(FieldKind kind, Object cell, ByteSink out) {
    switch (kind) {
      case BYTE -> out.writeBytes((byte[]) cell, 0, ((byte[]) cell).length);
      case SHORT -> out.writeShort((Short) cell);
      case CHAR -> out.writeShort((Character) cell);
      case INT -> out.writeInt((Integer) cell);
      case LONG -> out.writeLong((Long) cell);
      default -> kind.write(cell, out);
    }
  }

  private static void writeSlots(List<@Nullable Object> cells, long id, ByteSink out) {
    long last = id;
    int run = 0;
    for (Object cell : cells) {
      if (cell instanceof Reference next && next.id() == last + 1) {
        run++;
      } else {
        Head.writeRun(run, out);
        run = 0;
        writeSlot(cell, last, out);
      }
      last = cell instanceof Reference reference ? reference.id() : last;
    }
    Head.writeRun(run, out);
  }

  /** Writes a cell, with an entity as its distance from {@code base}. */
  public static void writeSlot(@Nullable Object cell, long base, ByteSink out) {
    if (cell == null) {
      out.writeUnsigned(Head.NULL);
    } else if (cell instanceof Reference reference) {
      out.writeUnsigned(Head.entity(reference.id(), base));
    } else if (cell instanceof Constant constant) {
      out.writeUnsigned(Head.of(Head.ENUM, constant.type()));
      out.writeUnsigned(constant.index());
    } else {
      Values.write(
          cell instanceof byte[] ? ValueKind.BYTES : requireNonNull(ValueKind.of(cell.getClass())),
          cell,
          out);
    }
  }
}
