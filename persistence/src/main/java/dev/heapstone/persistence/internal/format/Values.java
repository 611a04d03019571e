package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.UUID;

/** Writes and reads each {@link ValueKind}, through the public API of its class. */
public final class Values {
  /** Any number of this many digits fits a {@code long}. */
  private static final int LONG_DIGITS = 18;

  private Values() {}

  /** Whether an object is stored without an identity, as long as it is no long string. */
  public static boolean isValue(Object object) {
    return object instanceof Enum<?> || ValueKind.of(object.getClass()) != null;
  }

  /** Writes a value with its head. */
  public static void write(ValueKind given, Object value, ByteSink out) {
    if (given == ValueKind.STRING && writeLatin1((String) value, out)) {
      return;
    }
    ValueKind kind =
        value instanceof BigDecimal decimal && decimal.precision() <= LONG_DIGITS
            ? ValueKind.SMALL_DECIMAL
            : given;
    out.writeUnsigned(kind.head());

    switch (kind) {
      case BOOLEAN -> out.writeUnsigned((Boolean) value ? 1 : 0);
      case BYTE, SHORT, INTEGER, LONG -> out.writeSigned(((Number) value).longValue());
      case CHARACTER -> out.writeUnsigned((Character) value);
      case FLOAT -> out.writeInt(Float.floatToRawIntBits((Float) value));
      case DOUBLE -> out.writeLong(Double.doubleToRawLongBits((Double) value));
      case STRING -> out.writeText((String) value);
      case BIG_INTEGER -> writeBig((BigInteger) value, out);
      case BIG_DECIMAL -> {
        out.writeSigned(((BigDecimal) value).scale());
        writeBig(((BigDecimal) value).unscaledValue(), out);
      }
      case SMALL_DECIMAL -> {
        BigDecimal decimal = (BigDecimal) value;
        writePair(decimal.scale(), decimal.scaleByPowerOfTen(decimal.scale()).longValue(), out);
      }
      case UNIQUE_ID -> {
        out.writeLong(((UUID) value).getMostSignificantBits());
        out.writeLong(((UUID) value).getLeastSignificantBits());
      }
      case INSTANT -> {
        Instant instant = (Instant) value;
        writePair(instant.getEpochSecond(), instant.getNano(), out);
      }
      case DURATION -> {
        Duration duration = (Duration) value;
        writePair(duration.getSeconds(), duration.getNano(), out);
      }
      case PERIOD -> {
        Period period = (Period) value;
        writePair(period.getYears(), period.getMonths(), out);
        out.writeSigned(period.getDays());
      }
      case LOCAL_DATE -> out.writeSigned(((LocalDate) value).toEpochDay());
      case LOCAL_TIME -> writeTime((LocalTime) value, out);
      case LOCAL_DATE_TIME -> writeDateTime((LocalDateTime) value, out);
      case OFFSET_TIME -> {
        writeTime(((OffsetTime) value).toLocalTime(), out);
        out.writeSigned(((OffsetTime) value).getOffset().getTotalSeconds());
      }
      case OFFSET_DATE_TIME -> {
        writeDateTime(((OffsetDateTime) value).toLocalDateTime(), out);
        out.writeSigned(((OffsetDateTime) value).getOffset().getTotalSeconds());
      }
      case ZONED_DATE_TIME -> {
        ZonedDateTime zoned = (ZonedDateTime) value;
        writeDateTime(zoned.toLocalDateTime(), out);
        out.writeSigned(zoned.getOffset().getTotalSeconds());
        out.writeText(zoned.getZone().getId());
      }
      case ZONE -> out.writeText(((ZoneId) value).getId());
      case BYTES, IN_NEW_LAZY -> writeCounted((byte[]) value, out);
      case YEAR -> out.writeSigned(((Year) value).getValue());
      case YEAR_MONTH ->
          writePair(((YearMonth) value).getYear(), ((YearMonth) value).getMonthValue(), out);
      case MONTH_DAY ->
          writePair(((MonthDay) value).getMonthValue(), ((MonthDay) value).getDayOfMonth(), out);
    }
  }

  private static boolean writeLatin1(String text, ByteSink out) {
    int start = out.size();
    out.writeUnsigned(Head.of(Head.LATIN1, text.length()));
    boolean fits = out.writeLatin1(text);
    if (!fits) {
      out.truncate(start);
    }
    return fits;
  }

  private static void writePair(long first, long second, ByteSink out) {
    out.writeSigned(first);
    out.writeSigned(second);
  }

  private static void writeBig(BigInteger value, ByteSink out) {
    writeCounted(value.toByteArray(), out);
  }

  private static void writeCounted(byte[] bytes, ByteSink out) {
    out.writeUnsigned(bytes.length);
    out.writeBytes(bytes, 0, bytes.length);
  }

  @SuppressWarnings("JavaLocalTimeGetNano") // toSecondOfDay() has the rest
  private static void writeTime(LocalTime time, ByteSink out) {
    writePair(time.toSecondOfDay(), time.getNano(), out);
  }

  private static void writeDateTime(LocalDateTime dateTime, ByteSink out) {
    out.writeSigned(dateTime.toLocalDate().toEpochDay());
    writeTime(dateTime.toLocalTime(), out);
  }

  /** Reads the value after a head that is neither null, an entity nor an enum constant. */
  public static Object read(long head, ByteSource in) {
    if (Head.form(head) == Head.LATIN1) {
      return in.readLatin1(Head.operand(head));
    }
    return switch (ValueKind.ofHead(head)) {
      case BOOLEAN -> Boolean.valueOf(in.readUnsigned() != 0);
      case BYTE -> Byte.valueOf((byte) in.readSigned());
      case SHORT -> Short.valueOf((short) in.readSigned());
      case CHARACTER -> Character.valueOf((char) in.readUnsigned());
      case INTEGER -> Integer.valueOf(readInt(in));
      case LONG -> Long.valueOf(in.readSigned());
      case FLOAT -> Float.valueOf(Float.intBitsToFloat(in.readInt()));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(in.readLong()));
      case STRING -> in.readText();
      case BIG_INTEGER -> readBig(in);
      case BIG_DECIMAL -> {
        int scale = readInt(in);
        yield new BigDecimal(readBig(in), scale);
      }
      case SMALL_DECIMAL -> {
        int scale = readInt(in);
        yield BigDecimal.valueOf(in.readSigned(), scale);
      }
      case UNIQUE_ID -> new UUID(in.readLong(), in.readLong());
      case INSTANT -> Instant.ofEpochSecond(in.readSigned(), in.readSigned());
      case DURATION -> Duration.ofSeconds(in.readSigned(), in.readSigned());
      case PERIOD -> Period.of(readInt(in), readInt(in), readInt(in));
      case LOCAL_DATE -> LocalDate.ofEpochDay(in.readSigned());
      case LOCAL_TIME -> readTime(in);
      case LOCAL_DATE_TIME -> readDateTime(in);
      case OFFSET_TIME -> OffsetTime.of(readTime(in), readOffset(in));
      case OFFSET_DATE_TIME -> OffsetDateTime.of(readDateTime(in), readOffset(in));
      // Keeps the instant if the zone's rules have changed since.
      case ZONED_DATE_TIME ->
          ZonedDateTime.ofInstant(readDateTime(in), readOffset(in), ZoneId.of(in.readText()));
      case ZONE -> ZoneId.of(in.readText());
      case BYTES, IN_NEW_LAZY -> {
        int length = in.readCount();
        yield Arrays.copyOfRange(in.array(), in.skip(length), in.position());
      }
      case YEAR -> Year.of(readInt(in));
      case YEAR_MONTH -> YearMonth.of(readInt(in), readInt(in));
      case MONTH_DAY -> MonthDay.of(readInt(in), readInt(in));
    };
  }

  private static int readInt(ByteSource in) {
    return (int) in.readSigned();
  }

  private static BigInteger readBig(ByteSource in) {
    int length = in.readCount();
    return new BigInteger(in.array(), in.skip(length), length);
  }

  private static LocalTime readTime(ByteSource in) {
    return LocalTime.ofSecondOfDay(in.readSigned()).withNano(readInt(in));
  }

  private static LocalDateTime readDateTime(ByteSource in) {
    return LocalDateTime.of(LocalDate.ofEpochDay(in.readSigned()), readTime(in));
  }

  private static ZoneOffset readOffset(ByteSource in) {
    return ZoneOffset.ofTotalSeconds(readInt(in));
  }
}
