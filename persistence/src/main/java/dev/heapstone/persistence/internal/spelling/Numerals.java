package dev.heapstone.persistence.internal.spelling;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Numbers with either decimal mark, and with or without groups of thousands. */
public final class Numerals {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d++([.,]\\d*+)?|[.,]\\d++)([eE][-+]?\\d{1,10})?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}([.,'"
              + " \\u00a0\\u202f\\u2019])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d*+)?");
  private static final Pattern SAFE =
      Pattern.compile("-?(\\d{1,11}|(?!0\\.0000)(?=.{1,11}$)\\d+\\.(?!\\d{3}$)\\d+)");

  private Numerals() {}

  /**
   * Whether a spreadsheet saves this spelling with the value that it had. Where the comma is the
   * decimal mark, it takes a point before three digits for thousands.
   */
  static boolean survives(String number) {
    return SAFE.matcher(number).matches() && !number.equals("-0.0");
  }

  public static boolean isNumber(String text) {
    return PLAIN.matcher(text).matches() || GROUPED.matcher(text).matches();
  }

  public static boolean hasExponent(String text) {
    return text.contains("E") || text.contains("e");
  }

  /** A number as Java spells it. */
  static String normal(String spelled, boolean isWhole, Dialect dialect) {
    String text = spelled.replace('\u2212', '-');
    Matcher grouped = GROUPED.matcher(text);
    boolean isPlain = PLAIN.matcher(text).matches();
    if (grouped.matches()
        && (!isPlain || marksThousands(grouped.group(1).charAt(0), text, isWhole, dialect))) {
      return text.replace(grouped.group(1), "").replace(',', '.');
    }
    if (!isPlain) {
      throw new IllegalArgumentException("is no number");
    }
    return text.replace(',', '.');
  }

  /** For the likes of 1,234. */
  private static boolean marksThousands(char mark, String text, boolean isWhole, Dialect dialect) {
    boolean isDecimalMark = mark == dialect.decimalMark();
    if (isWhole ? text.endsWith("000") : !isDecimalMark) {
      throw new IllegalArgumentException(
          "is ambiguous. Write "
              + text.replace(String.valueOf(mark), "")
              + " or '"
              + text.replace(',', '.'));
    }
    return !isDecimalMark;
  }

  /** Whether a number is just what a spreadsheet leaves of a longer one. */
  public static boolean isCutFrom(String text, String original) {
    if (!PLAIN.matcher(text).matches() || !PLAIN.matcher(original).matches()) {
      return false;
    }
    BigDecimal cut = new BigDecimal(text.replace(',', '.')).stripTrailingZeros();
    BigDecimal whole = new BigDecimal(original.replace(',', '.'));
    return cut.compareTo(whole) != 0
        && (hasExponent(text)
            || cut.precision() >= (cut.scale() < 0 && whole.precision() > 11 ? 5 : 9))
        && Stream.of(RoundingMode.HALF_UP, RoundingMode.DOWN)
            .anyMatch(
                mode -> whole.round(new MathContext(cut.precision(), mode)).compareTo(cut) == 0);
  }
}
