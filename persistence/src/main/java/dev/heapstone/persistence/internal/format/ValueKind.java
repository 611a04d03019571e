package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/** The values that are written inside their owner, with their tags and encodings. */
public enum ValueKind {
  BOOLEAN(2, "n"),
  BYTE(3, "n"),
  SHORT(4, "n"),
  CHARACTER(5, "n"),
  INTEGER(6, "n"),
  LONG(7, "n"),
  FLOAT(8, "4"),
  DOUBLE(9, "8"),
  STRING(10, "b"),
  BIG_INTEGER(11, "b"),
  BIG_DECIMAL(12, "nb"),
  SMALL_DECIMAL(13, "nn"),
  UNIQUE_ID(14, "88"),
  INSTANT(15, "nn"),
  DURATION(16, "nn"),
  PERIOD(17, "nnn"),
  LOCAL_DATE(18, "n"),
  LOCAL_TIME(19, "nn"),
  LOCAL_DATE_TIME(20, "nnn"),
  OFFSET_TIME(21, "nnn"),
  OFFSET_DATE_TIME(22, "nnnn"),
  ZONED_DATE_TIME(23, "nnnnb"),
  ZONE(24, "b"),
  YEAR(25, "n"),
  YEAR_MONTH(26, "nn"),
  MONTH_DAY(27, "nn"),
  /** A serial form. */
  BYTES(28, "b"),
  /**
   * The slot of a field that has become lazy. It occurs only in upgraded records, and never on
   * disk.
   */
  IN_NEW_LAZY(29, "b");

  private static final @Nullable ValueKind[] BY_TAG = new ValueKind[32];

  static {
    for (ValueKind kind : values()) {
      BY_TAG[kind.tag] = kind;
    }
  }

  private final int tag;

  /** The parts after the head: a number (n), counted bytes (b), or 4 or 8 bytes. */
  private final String parts;

  ValueKind(int tag, String parts) {
    this.tag = tag;
    this.parts = parts;
  }

  /** The kind for exactly this class, or null if its instances are not values. */
  public static @Nullable ValueKind of(Class<?> type) {
    return named(type.getName());
  }

  /** The same by the name of a class. */
  public static @Nullable ValueKind named(String type) {
    return switch (type) {
      case "java.lang.Boolean" -> BOOLEAN;
      case "java.lang.Byte" -> BYTE;
      case "java.lang.Short" -> SHORT;
      case "java.lang.Character" -> CHARACTER;
      case "java.lang.Integer" -> INTEGER;
      case "java.lang.Long" -> LONG;
      case "java.lang.Float" -> FLOAT;
      case "java.lang.Double" -> DOUBLE;
      case "java.lang.String" -> STRING;
      case "java.math.BigInteger" -> BIG_INTEGER;
      case "java.math.BigDecimal" -> BIG_DECIMAL;
      case "java.util.UUID" -> UNIQUE_ID;
      case "java.time.Instant" -> INSTANT;
      case "java.time.Duration" -> DURATION;
      case "java.time.Period" -> PERIOD;
      case "java.time.LocalDate" -> LOCAL_DATE;
      case "java.time.LocalTime" -> LOCAL_TIME;
      case "java.time.LocalDateTime" -> LOCAL_DATE_TIME;
      case "java.time.OffsetTime" -> OFFSET_TIME;
      case "java.time.OffsetDateTime" -> OFFSET_DATE_TIME;
      case "java.time.ZonedDateTime" -> ZONED_DATE_TIME;
      case "java.time.ZoneId", "java.time.ZoneOffset", "java.time.ZoneRegion" -> ZONE;
      case "java.time.Year" -> YEAR;
      case "java.time.YearMonth" -> YEAR_MONTH;
      case "java.time.MonthDay" -> MONTH_DAY;
      default -> null;
    };
  }

  static ValueKind ofHead(long head) {
    long tag = Head.operand(head);
    ValueKind kind = tag < BY_TAG.length ? BY_TAG[(int) tag] : null;
    if (kind == null) {
      throw new MalformedException("no value has the tag " + tag);
    }
    return kind;
  }

  public long head() {
    return Head.of(Head.TAGGED, tag);
  }

  void skip(ByteSource in) {
    for (int i = 0; i < parts.length(); i++) {
      switch (parts.charAt(i)) {
        case 'n' -> in.readUnsigned();
        case 'b' -> in.skip(in.readUnsigned());
        default -> in.skip(parts.charAt(i) - '0');
      }
    }
  }
}
