package dev.heapstone.persistence.internal.spelling;

import dev.heapstone.persistence.internal.format.ValueKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of each kind of value but strings and characters. */
public final class Spelling {
  private static final Set<String> TRUE =
      Set.of("true", "yes", "y", "1", "wahr", "vrai", "verdadero", "vero");
  private static final Set<String> FALSE =
      Set.of("false", "no", "n", "0", "falsch", "faux", "falso");
  private static final Pattern SPECIAL =
      Pattern.compile("NaN(?:\\((\\p{XDigit}{1,16})\\))?|[-+]?Infinity");
  private static final Pattern UNIQUE_ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private Spelling() {}

  /** The text that {@link #exact} gives back bit for bit. */
  public static String of(Object value) {
    if (value instanceof Double number
        && Double.doubleToRawLongBits(number) != Double.doubleToLongBits(number)) {
      return "NaN(" + Long.toHexString(Double.doubleToRawLongBits(number)) + ")";
    } else if (value instanceof Float number
        && Float.floatToRawIntBits(number) != Float.floatToIntBits(number)) {
      return "NaN(" + Integer.toHexString(Float.floatToRawIntBits(number)) + ")";
    } else if (value instanceof YearMonth month && month.getYear() > 9999) {
      return "+" + month;
    }
    return value.toString();
  }

  /** Whether a spreadsheet that opens and saves a value's text is sure to keep its meaning. */
  public static boolean survives(Object value) {
    if (value instanceof Number || value instanceof Year) {
      return Numerals.survives(of(value));
    }
    if (value instanceof LocalDate date) {
      return date.getYear() > 1900 && date.getYear() <= 9999;
    }
    if (value instanceof Instant) {
      return Character.isDigit(of(value).charAt(0));
    }
    return value instanceof Boolean
        || value instanceof UUID
        || value instanceof Duration
        || value instanceof Period;
  }

  public static boolean isBoolean(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return word.length() > 3 && (TRUE.contains(word) || FALSE.contains(word));
  }

  /** Reads text that no spreadsheet has touched. */
  public static Object exact(ValueKind kind, String text) {
    return read(kind, text, Dialect.of(','), true);
  }

  /** Reads text that one may have. */
  public static Object read(ValueKind kind, String text, Dialect dialect) {
    return read(kind, text, dialect, false);
  }

  private static Object read(ValueKind kind, String text, Dialect dialect, boolean isExact) {
    try {
      return switch (kind) {
        case BOOLEAN -> Boolean.valueOf(truth(text.toLowerCase(Locale.ROOT)));
        case BYTE -> Byte.valueOf(whole(text, dialect).byteValueExact());
        case SHORT -> Short.valueOf(whole(text, dialect).shortValueExact());
        case INTEGER -> Integer.valueOf(whole(text, dialect).intValueExact());
        case LONG -> Long.valueOf(whole(text, dialect).longValueExact());
        case BIG_INTEGER -> whole(text, dialect);
        case YEAR -> Year.of(whole(text, dialect).intValueExact());
        case FLOAT, DOUBLE -> floating(kind, text, dialect);
        case BIG_DECIMAL, SMALL_DECIMAL -> decimal(text, false, dialect, isExact);
        case UNIQUE_ID -> uniqueId(text);
        case LOCAL_DATE -> Dates.date(text, dialect);
        case LOCAL_TIME -> Dates.time(text);
        case LOCAL_DATE_TIME -> Dates.dateTime(text, dialect);
        case INSTANT -> Instant.parse(text.replace(' ', 'T'));
        case OFFSET_TIME -> OffsetTime.parse(text);
        case OFFSET_DATE_TIME -> OffsetDateTime.parse(text.replace(' ', 'T'));
        case ZONED_DATE_TIME -> zoned(text.replace(' ', 'T'));
        case DURATION -> Duration.parse(text);
        case PERIOD -> Period.parse(text);
        case ZONE -> ZoneId.of(text);
        case YEAR_MONTH -> YearMonth.parse(text);
        case MONTH_DAY -> MonthDay.parse(text);
        case STRING, CHARACTER, BYTES, IN_NEW_LAZY ->
            throw new IllegalStateException(kind + " has no spelling");
      };
    } catch (ArithmeticException | NumberFormatException e) {
      throw new IllegalArgumentException("is out of range", e);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "is no valid "
              + kind.name().toLowerCase(Locale.ROOT).replace('_', ' ')
              + (kind == ValueKind.INSTANT
                  ? ". Write it with a zone, as 2027-01-31T17:05:00Z"
                  : " in ISO 8601"),
          e);
    }
  }

  private static boolean truth(String word) {
    if (!TRUE.contains(word) && !FALSE.contains(word)) {
      throw new IllegalArgumentException("is neither true nor false");
    }
    return TRUE.contains(word);
  }

  private static BigInteger whole(String text, Dialect dialect) {
    BigDecimal number = decimal(text, true, dialect, false);
    BigInteger whole = number.toBigInteger();
    if (number.compareTo(new BigDecimal(whole)) != 0) {
      throw new IllegalArgumentException("is no whole number");
    }
    return whole;
  }

  private static BigDecimal decimal(
      String text, boolean isWhole, Dialect dialect, boolean takesExponent) {
    String normal = Numerals.normal(text, isWhole, dialect);
    if (Numerals.hasExponent(normal) && !takesExponent) {
      throw new IllegalArgumentException(
          "has an exponent, so a spreadsheet may have cut digits off. Write all digits, after an"
              + " apostrophe");
    }
    return new BigDecimal(normal);
  }

  private static Object floating(ValueKind kind, String text, Dialect dialect) {
    Matcher special = SPECIAL.matcher(text);
    boolean isSpecial = special.matches();
    if (isSpecial && special.group(1) != null) {
      long bits = Long.parseUnsignedLong(special.group(1), 16);
      return kind == ValueKind.FLOAT
          ? (Object) Float.intBitsToFloat((int) bits)
          : (Object) Double.longBitsToDouble(bits);
    }
    String normal = isSpecial ? text : Numerals.normal(text, false, dialect);
    Number number =
        kind == ValueKind.FLOAT ? (Number) Float.valueOf(normal) : (Number) Double.valueOf(normal);
    if (!isSpecial && Double.isInfinite(number.doubleValue())) {
      throw new ArithmeticException();
    }
    return number;
  }

  private static UUID uniqueId(String text) {
    if (!UNIQUE_ID.matcher(text).matches()) {
      throw new IllegalArgumentException("is no UUID");
    }
    return UUID.fromString(text);
  }

  /** By its offset, which tells apart the two hours that have one name when clocks go back. */
  private static ZonedDateTime zoned(String text) {
    int zone = text.indexOf('[');
    return zone < 0 || !text.endsWith("]")
        ? OffsetDateTime.parse(text).toZonedDateTime()
        : OffsetDateTime.parse(text.substring(0, zone))
            .atZoneSameInstant(ZoneId.of(text.substring(zone + 1, text.length() - 1)));
  }
}
