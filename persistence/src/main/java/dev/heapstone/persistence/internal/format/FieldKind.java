package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import org.jspecify.annotations.Nullable;

/** What a field or a column holds. */
public enum FieldKind {
  BOOLEAN(1),
  BYTE(1),
  SHORT(2),
  CHAR(2),
  INT(4),
  LONG(8),
  FLOAT(4),
  DOUBLE(8),
  REFERENCE(0);

  private final int width;

  FieldKind(int width) {
    this.width = width;
  }

  /** The bytes that a primitive takes in a column. */
  public int width() {
    return width;
  }

  /** Reads a primitive field, and boxes it. */
  public Object read(ByteSource in) {
    return switch (this) {
      case BOOLEAN -> Boolean.valueOf(in.readUnsigned() != 0);
      case BYTE -> Byte.valueOf((byte) in.readSigned());
      case SHORT -> Short.valueOf((short) in.readSigned());
      case CHAR -> Character.valueOf((char) in.readUnsigned());
      case INT -> Integer.valueOf((int) in.readSigned());
      case LONG -> Long.valueOf(in.readSigned());
      case FLOAT -> Float.valueOf(Float.intBitsToFloat(in.readInt()));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(in.readLong()));
      case REFERENCE -> throw new IllegalArgumentException("a reference is no primitive");
    };
  }

  /** Writes a primitive field from its box. */
  public void write(Object box, ByteSink out) {
    switch (this) {
      case BOOLEAN -> out.writeUnsigned((Boolean) box ? 1 : 0);
      case CHAR -> out.writeUnsigned((Character) box);
      case BYTE, SHORT, INT, LONG -> out.writeSigned(((Number) box).longValue());
      case FLOAT -> out.writeInt(Float.floatToRawIntBits((Float) box));
      case DOUBLE -> out.writeLong(Double.doubleToRawLongBits((Double) box));
      case REFERENCE -> throw new IllegalArgumentException("a reference is no primitive");
    }
  }

  /** The kind of a primitive type or of its box; null for any other type. */
  public static @Nullable FieldKind ofPrimitiveOrBox(String typeName) {
    FieldKind kind =
        switch (typeName) {
          case "java.lang.Boolean" -> BOOLEAN;
          case "java.lang.Byte" -> BYTE;
          case "java.lang.Short" -> SHORT;
          case "java.lang.Character" -> CHAR;
          case "java.lang.Integer" -> INT;
          case "java.lang.Long" -> LONG;
          case "java.lang.Float" -> FLOAT;
          case "java.lang.Double" -> DOUBLE;
          default -> of(typeName);
        };
    return kind == REFERENCE ? null : kind;
  }

  static FieldKind of(String typeName) {
    return switch (typeName) {
      case "boolean" -> BOOLEAN;
      case "byte" -> BYTE;
      case "short" -> SHORT;
      case "char" -> CHAR;
      case "int" -> INT;
      case "long" -> LONG;
      case "float" -> FLOAT;
      case "double" -> DOUBLE;
      default -> REFERENCE;
    };
  }
}
