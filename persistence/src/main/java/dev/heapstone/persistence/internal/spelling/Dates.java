package dev.heapstone.persistence.internal.spelling;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and times of day in the spellings that have one meaning. */
final class Dates {
  static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4})");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("([-+]?\\d{4,9})([-/.])(\\d{1,2})\\2(\\d{1,2})");
  private static final Pattern DAY_AND_NAME =
      Pattern.compile("(\\d{1,2})\\.?[- ](\\p{L}{3,9})\\.?,?[- ](\\d{4})");
  private static final Pattern NAME_AND_DAY =
      Pattern.compile("(\\p{L}{3,9})\\.? (\\d{1,2}),? (\\d{4})");
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?i:[ \\u202f]?([ap])m)?");
  private static final Pattern DATE_AND_TIME = Pattern.compile("(.{1,40}?),?[ T](" + TIME + ")");

  private Dates() {}

  static LocalDate date(String text, Dialect dialect) {
    LocalDateTime midnight = dateTime(text, dialect);
    if (!midnight.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      throw new IllegalArgumentException("has a time of day, and only a date is kept here");
    }
    return midnight.toLocalDate();
  }

  static LocalDateTime dateTime(String text, Dialect dialect) {
    Matcher both = DATE_AND_TIME.matcher(text);
    return both.matches()
        ? day(both.group(1), dialect).atTime(time(both.group(2)))
        : day(text, dialect).atStartOfDay();
  }

  private static LocalDate day(String text, Dialect dialect) {
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches()) {
      return LocalDate.of(number(parts, 1), number(parts, 3), number(parts, 4));
    }
    if (parts.usePattern(DAY_AND_NAME).matches()) {
      return LocalDate.of(number(parts, 3), month(parts.group(2)), number(parts, 1));
    }
    if (parts.usePattern(NAME_AND_DAY).matches()) {
      return LocalDate.of(number(parts, 3), month(parts.group(1)), number(parts, 2));
    }
    if (!parts.usePattern(YEAR_LAST).matches()) {
      throw new IllegalArgumentException(
          (text.matches("[\\w ]{1,9}([-/.][\\w ]{1,9}){2}")
                  ? "is ambiguous, as its year does not have four digits"
                  : "is no date")
              + ". Write it as 2027-01-31");
    }
    int first = number(parts, 1);
    int second = number(parts, 3);
    boolean dayFirst =
        first > 12 || (second <= 12 && (first == second || isDayFirst(parts.group(2), dialect)));
    return LocalDate.of(number(parts, 4), dayFirst ? second : first, dayFirst ? first : second);
  }

  /** Points are used only with the day first. */
  private static boolean isDayFirst(String mark, Dialect dialect) {
    boolean dayFirst = dialect.dayFirst() || mark.equals(".");
    if (dayFirst == dialect.monthFirst()) {
      throw new IllegalArgumentException(
          "is ambiguous, as the day or the month may come first. Write it as 2027-01-31");
    }
    return dayFirst;
  }

  private static Month month(String name) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(name.toUpperCase(Locale.ROOT))) {
        return month;
      }
    }
    throw new IllegalArgumentException("has no English month. Write it as 2027-01-31");
  }

  static LocalTime time(String text) {
    Matcher parts = TIME.matcher(text);
    if (!parts.matches() || (parts.group(5) != null && number(parts, 1) > 12)) {
      throw new IllegalArgumentException("is no time of day. Write it as 17:05:00");
    }
    int hour =
        parts.group(5) == null
            ? number(parts, 1)
            : number(parts, 1) % 12 + (parts.group(5).equalsIgnoreCase("p") ? 12 : 0);
    int nanos =
        parts.group(4) == null
            ? 0
            : Integer.parseInt((parts.group(4) + "00000000").substring(0, 9));
    return LocalTime.of(hour, number(parts, 2), number(parts, 3), nanos);
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
