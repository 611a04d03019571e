package dev.heapstone.persistence.internal.format;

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
