package dev.heapstone.persistence.internal.spelling;

import java.util.regex.Matcher;

/**
 * What a file shows of how its writer spells numbers and dates.
 *
 * @param decimalMark a point, a comma, or 0 if it shows neither
 * @param dayFirst whether 13/04/2027 occurs
 * @param monthFirst whether 04/13/2027 occurs
 */
public record Dialect(char decimalMark, boolean dayFirst, boolean monthFirst) {
  /** For a file with this separator. */
  public static Dialect of(char separator) {
    return new Dialect(separator == ',' ? '.' : separator == ';' ? ',' : '\0', false, false);
  }

  /** This, and what a date shows. */
  public Dialect with(String date) {
    Matcher parts = Dates.YEAR_LAST.matcher(date.strip());
    return parts.lookingAt()
        ? new Dialect(
            decimalMark,
            dayFirst || Integer.parseInt(parts.group(1)) > 12,
            monthFirst || Integer.parseInt(parts.group(3)) > 12)
        : this;
  }
}
