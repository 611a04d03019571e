package dev.heapstone.storage.internal.csv;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.persistence.internal.spelling.Numerals;
import dev.heapstone.persistence.internal.spelling.Spelling;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Text in a cell. An apostrophe in front keeps a spreadsheet from making a formula, a number or a
 * date of it, and tells the empty text from null.
 */
final class TextCells {
  static final String GUARD = "'";
  static final String ESCAPED = "Escaped:";

  /** What starts a value that names its type. */
  static final Pattern TAG = Pattern.compile("([^\\s:]{1,1000}):");

  private static final Pattern MONTH_OR_MONEY =
      Pattern.compile(
          "(?is)(?=.*\\d)(jan|feb|f.v|m.r|mrz|a[pbv]r|ma[yi]|ju[nli]|a[uo]|ago|sep|o[ck]t|nov|d.[cz]|ene|(mon|tue|wed|thu|fri|sat|sun)|(r|kr|fr|chf|eur|usd|gbp)\\W*\\d)");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|\\\\)?");
  private static final int SPREADSHEET_CELL = 32_767;

  private TextCells() {}

  static String write(String text) {
    if (text.codePoints().anyMatch(TextCells::isUnsafe)) {
      return ESCAPED + escape(text);
    }
    return isBare(text) ? text : GUARD + text;
  }

  private static boolean isBare(String text) {
    return !text.isEmpty()
        && Character.isLetter(text.codePointAt(0))
        && trim(text).length() == text.length()
        && !TAG.matcher(text).lookingAt()
        && !Spelling.isBoolean(text)
        && !MONTH_OR_MONEY.matcher(text).lookingAt();
  }

  /** What no file or no spreadsheet keeps as it is. */
  private static boolean isUnsafe(int point) {
    return (Character.isISOControl(point) && point != '\n')
        || Character.getType(point) == Character.SURROGATE
        || point == 0xFEFF
        || point == 0xFFFE
        || point == 0xFFFF
        || point == 0x2028
        || point == 0x2029;
  }

  /** The result has no white space but plain spaces within. */
  static String escape(String text) {
    StringBuilder out = new StringBuilder();
    for (int at = 0, point; at < text.length(); at += Character.charCount(point)) {
      point = text.codePointAt(at);
      if (isUnsafe(point) || (isSpace(point) && (point != ' ' || at == text.length() - 1))) {
        out.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits((char) point));
      } else {
        out.appendCodePoint(point).append(point == '\\' ? "\\" : "");
      }
    }
    return out.toString();
  }

  static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            found -> {
              if (found.group().length() == 1) {
                throw new IllegalArgumentException(
                    "has a backslash before neither a backslash nor u and four hex digits");
              }
              return Matcher.quoteReplacement(
                  found.group(1) == null
                      ? "\\"
                      : String.valueOf((char) Integer.parseInt(found.group(1), 16)));
            });
  }

  /** The cell must be {@link #trimmed}. */
  static String read(String cell) {
    if (cell.startsWith(GUARD)) {
      return cell.substring(1);
    }
    return cell.startsWith(ESCAPED) ? unescape(cell.substring(ESCAPED.length())) : cell;
  }

  /** A cell without its padding, and with one kind of line break. */
  static String trimmed(String cell) {
    String lines = cell.indexOf('\r') < 0 ? cell : cell.replace("\r\n", "\n").replace('\r', '\n');
    String text = trim(lines);
    return text.startsWith(GUARD) ? lines.substring(lines.indexOf(GUARD)) : text;
  }

  private static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(int point) {
    return Character.isWhitespace(point) || Character.isSpaceChar(point);
  }

  /** Throws if a cell is what a spreadsheet or a narrow encoding leaves of the stored text. */
  static void checkIsNoRemnant(String cell, String stored) {
    String text = read(cell);
    if (text.equals(stored)) {
      return;
    }
    if (text.length() == SPREADSHEET_CELL && stored.startsWith(text)) {
      throw new IllegalArgumentException(
          "is the stored text, cut to what a spreadsheet's cell holds");
    }
    if (text.indexOf('?') >= 0
        && text.length() <= stored.length()
        && masked(text).equals(masked(stored))) {
      throw new IllegalArgumentException(
          "is the stored text with a ? for what the file's encoding lacks. Save it as UTF-8");
    }
    if (!cell.startsWith(GUARD)
        && (stored.replaceFirst("^[+0]+(?=\\d)", "").equals(text)
            || Numerals.isCutFrom(text, stored))) {
      throw new IllegalArgumentException(
          "is what a spreadsheet makes of the stored text \""
              + Text.forMessage(stored)
              + "\". If it is meant, put an apostrophe in front");
    }
  }

  private static String masked(String text) {
    return text.replaceAll("[?\\P{ASCII}]+", "?");
  }
}
