package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An array: one column. Primitives are copied in bulk. */
final class ArrayHandler extends TypeHandler {
  private final Class<?> elementType;
  private final FieldKind kind;
  private final Slot slot;

  ArrayHandler(Class<?> type) {
    super(
        new TypeDefinition(
            type.getName(),
            List.of(),
            List.of(FieldDefinition.builtIn("element", type.componentType())),
            List.of()),
        Shape.CONTAINER);
    elementType = type.componentType();
    slot = new Slot(Slot.Follows.partsOf(elementType), false, elementType);
    kind = definition().columns().get(0).kind();
  }

  @Override
  public void write(Object array, RecordWriter out) {
    int length = Array.getLength(array);
    out.writeUnsigned(length);
    if (kind == FieldKind.REFERENCE) {
      out.writeColumn((Object[]) array, slot);
    } else {
      writePrimitives(array, out.bytes().extend((long) length * kind.width()));
    }
  }

  /** Whether the rest of a record is this array of primitives. */
  boolean hasPrimitives(Object array, ByteSource record) {
    int length = Array.getLength(array);
    if (record.readUnsigned() != length) {
      return false;
    }
    ByteSink now = new ByteSink(0);
    writePrimitives(array, now.extend((long) length * kind.width()));
    return Arrays.equals(
        now.array(), 0, now.size(), record.array(), record.position(), record.end());
  }

  private void writePrimitives(Object array, ByteBuffer bytes) {
    switch (kind) {
      case REFERENCE -> throw new AssertionError();
      case BOOLEAN -> {
        for (boolean element : (boolean[]) array) {
          bytes.put((byte) (element ? 1 : 0));
        }
      }
      case BYTE -> bytes.put((byte[]) array);
      case SHORT -> bytes.asShortBuffer().put((short[]) array);
      case CHAR -> bytes.asCharBuffer().put((char[]) array);
      case INT -> bytes.asIntBuffer().put((int[]) array);
      case LONG -> bytes.asLongBuffer().put((long[]) array);
      case FLOAT -> bytes.asFloatBuffer().put((float[]) array);
      case DOUBLE -> bytes.asDoubleBuffer().put((double[]) array);
    }
  }

  @Override
  public Object create(RecordReader in) {
    return Array.newInstance(elementType, in.readRowCount());
  }

  @Override
  public void fill(Object array, RecordReader in) {
    int length = in.readRowCount();
    if (length != Array.getLength(array)) {
      throw new IllegalArgumentException(
          "its " + length + " elements cannot fill an array of " + Array.getLength(array));
    }
    ByteBuffer bytes = in.bytes().readView((long) length * kind.width());
    switch (kind) {
      case REFERENCE -> in.readColumn((Object[]) array, null);
      case BOOLEAN -> {
        for (int i = 0; i < length; i++) {
          ((boolean[]) array)[i] = bytes.get() != 0;
        }
      }
      case BYTE -> bytes.get((byte[]) array);
      case SHORT -> bytes.asShortBuffer().get((short[]) array);
      case CHAR -> bytes.asCharBuffer().get((char[]) array);
      case INT -> bytes.asIntBuffer().get((int[]) array);
      case LONG -> bytes.asLongBuffer().get((long[]) array);
      case FLOAT -> bytes.asFloatBuffer().get((float[]) array);
      case DOUBLE -> bytes.asDoubleBuffer().get((double[]) array);
    }
  }

  @Override
  public String stepTo(Object referent, Object array) {
    return "[" + Rows.indexOf(referent, (Object[]) array) + "]";
  }

  @Override
  public List<@Nullable Object> parts(Object array) {
    return array instanceof Object[] elements ? Arrays.asList(elements) : List.of();
  }
}
