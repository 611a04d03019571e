package dev.heapstone.storage.embedded.internal.settings;

import static dev.heapstone.storage.embedded.internal.settings.Values.require;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers with their units. A fault is an IllegalArgumentException with the reason. */
final class Quantities {
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1000 * MILLISECOND;
  private static final Map<String, Long> NANOS =
      Map.of(
          "",
          MILLISECOND,
          "ns",
          1L,
          "ms",
          MILLISECOND,
          "s",
          SECOND,
          "m",
          60 * SECOND,
          "h",
          3600 * SECOND,
          "d",
          86_400 * SECOND);
  private static final Map<String, Long> BYTES =
      Map.of(
          "",
          1L,
          "b",
          1L,
          "bytes",
          1L,
          "kb",
          1000L,
          "mb",
          1_000_000L,
          "gb",
          1_000_000_000L,
          "kib",
          1L << 10,
          "mib",
          1L << 20,
          "gib",
          1L << 30);

  /** Thousands in groups, or else decimals after a point or a comma; then the unit. */
  private static final Pattern QUANTITY =
      Pattern.compile(
          "\\+?(?:(?<grouped>[1-9]\\d{0,2}(?<mark>[.,_'’\\h])\\d{3}(?:\\k<mark>\\d{3}){0,8})"
              + "|(?<plain>\\d{0,30}[.,]?\\d{1,30}(?:e[-+]?\\d{1,3})?))\\h*+(?<unit>[a-z%]*+)");

  private static final Pattern AMBIGUOUS = Pattern.compile("\\d+[.,]\\d+");

  private Quantities() {}

  static int count(String text) {
    String expected = "Expected a whole number such as 4";
    try {
      return amount(text, Map.of("", 1L), expected).intValueExact();
    } catch (ArithmeticException e) {
      throw new IllegalArgumentException(expected, e);
    }
  }

  static double ratio(String text) {
    String expected = "Expected a ratio above 0 and at most 1, such as 0.75 or 75%";
    double ratio = amount(text, Map.of("", 100L, "%", 1L), expected).movePointLeft(2).doubleValue();
    require(ratio > 0 && ratio <= 1, expected);
    return ratio;
  }

  static int fileSize(String text) {
    double bytes =
        amount(text, BYTES, "Expected a size such as 8 MiB, in b, kB, MB, GB, KiB, MiB or GiB")
            .doubleValue();
    require(
        bytes >= 1024 && bytes <= Integer.MAX_VALUE,
        "Expected at least 1024 bytes, and less than 2 GiB");
    return (int) bytes;
  }

  static long millis(String text) {
    long nanos = nanos(text);
    require(nanos > 0 && nanos % MILLISECOND == 0, "Expected whole milliseconds, and at least 1");
    return nanos / MILLISECOND;
  }

  static long nanos(String text) {
    String expected =
        "Expected a duration such as 10 ms or PT1.5S, in ns, ms, s, m, h or d, and not below 0";
    String word = Values.word(text);
    try {
      long nanos =
          word.startsWith("p")
              ? Duration.parse(word).toNanos()
              : amount(word, NANOS, expected).toBigInteger().longValueExact();
      require(nanos >= 0, expected);
      return nanos;
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(expected, e);
    } catch (ArithmeticException e) {
      throw new IllegalArgumentException("Expected at most 292 years", e);
    }
  }

  private static BigDecimal amount(String text, Map<String, Long> units, String expected) {
    Matcher quantity = QUANTITY.matcher(Values.word(text));
    Long unit = quantity.matches() ? units.get(quantity.group("unit")) : null;
    if (unit == null) {
      throw new IllegalArgumentException(expected);
    }
    String grouped = quantity.group("grouped");
    require(
        grouped == null || !AMBIGUOUS.matcher(grouped).matches(),
        "The last three digits may be thousands or decimals. Write thousands without a mark, and"
            + " decimals with more or fewer digits");
    String number =
        grouped != null ? grouped.replaceAll("\\D", "") : quantity.group("plain").replace(',', '.');
    return new BigDecimal(number).multiply(BigDecimal.valueOf(unit));
  }
}
