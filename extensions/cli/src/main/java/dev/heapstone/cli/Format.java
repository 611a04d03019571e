package dev.heapstone.cli;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Figures and stored text, as people and programs read them. */
final class Format {
  private static final int BAR = 20;
  private static final List<String> UNITS = List.of("KiB", "MiB", "GiB", "TiB");

  /** Controls, line breaks, marks that turn the direction of writing, and lone surrogates. */
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");

  private Format() {}

  static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("?");
  }

  /** A JSON string in plain ASCII, which survives any encoding. */
  static String json(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < ' ' || next > '~') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        quoted.append(next == '"' || next == '\\' ? "\\" : "").append(next);
      }
    }
    return quoted.append('"').toString();
  }

  static String bytes(long count) {
    if (count < 1024) {
      return count + " B";
    }
    double size = count / 1024.0;
    int unit = 0;
    for (; size >= 1023.95 && unit < UNITS.size() - 1; unit++) {
      size /= 1024;
    }
    return String.format(Locale.ROOT, "%.1f %s", size, UNITS.get(unit));
  }

  static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String one, String many) {
    return number(count) + " " + (count == 1 ? one : many);
  }

  /** A share from 0 to 1, with its percentage. */
  static String bar(double share) {
    int full = (int) Math.round(BAR * Math.max(0, Math.min(1, share)));
    return String.format(
        Locale.ROOT, "[%s%s] %3.0f%%", "#".repeat(full), ".".repeat(BAR - full), 100 * share);
  }
}
