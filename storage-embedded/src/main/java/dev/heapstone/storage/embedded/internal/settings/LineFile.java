package dev.heapstone.storage.embedded.internal.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.base.internal.text.Text;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.ListIterator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads INI and properties files, which differ in what a backslash means. {@link
 * java.util.Properties} tells no lines, hides duplicates, and drops the backslashes of a path.
 */
final class LineFile {
  private static final Pattern NO_ENTRY =
      Pattern.compile("(?s)|([#;!]|//).*|\\[[^\\]]*+]\\h*+([#;].*)?");
  private static final Pattern ENTRY =
      Pattern.compile("(?s)[\"']?+([^=:\\h\"']++)[\"']?+(?:\\h*+[=:]|\\h)(.*)");
  private static final Pattern QUOTED =
      Pattern.compile(
          "(?:\"([^\"]*+)\"|'([^']*+)'|[“„]([^“”]*+)[“”]|‘([^’]*+)’)\\h*+(?:(?:[#;]|//).*)?");
  private static final Pattern COMMENT = Pattern.compile("[#;]|//");

  /** A comment, an odd space, a stray quote or separator; or else part of a folder's name. */
  private static final Pattern DOUBTFUL =
      Pattern.compile(";|\\h#|#\\h|\\h//|[\\h&&[^ ]]|^[#=:>\"'“„‘]|[,\"”]$");

  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|([\\\\:=#! ])|)");
  private static final String BACKSLASH = "In a properties file, write a path with / or with \\\\";

  private LineFile() {}

  /** Nothing tells an INI file's code page, so what is not Unicode will do in comments only. */
  static List<Entry> ini(byte[] bytes, String file) {
    return read(Text.decode(bytes, UTF_8), file, false);
  }

  /** The format's own encoding is Latin-1, which Windows-1252 includes. */
  static List<Entry> properties(byte[] bytes, String file) {
    return read(Text.decode(bytes, Charset.forName("windows-1252")), file, true);
  }

  private static List<Entry> read(String text, String file, boolean escapes) {
    if (text.indexOf(0) >= 0) {
      throw new IllegalArgumentException(
          "Cannot read " + file + ": it is not text. Save it as UTF-8.");
    }
    if (text.isBlank()) {
      // What a failed copy leaves. With the defaults, a storage would begin in the wrong folder.
      throw new IllegalArgumentException(
          "Cannot read " + file + ": it is empty. If the defaults are meant, put a comment in it.");
    }
    List<Entry> entries = new ArrayList<>();
    ListIterator<String> lines = text.lines().map(Text::trim).toList().listIterator();
    while (lines.hasNext()) {
      String line = lines.next();
      if (NO_ENTRY.matcher(line).matches()) {
        continue;
      }
      Matcher parts = ENTRY.matcher(line);
      if (!parts.matches()) {
        throw new IllegalArgumentException(
            "Cannot read "
                + Entry.place(file, lines.nextIndex())
                + ": expected key = value, but found \""
                + Text.forMessage(line)
                + "\".");
      }
      Entry entry =
          Entry.inFile(parts.group(1), Text.trim(parts.group(2)), file, lines.nextIndex());
      entries.add(escapes ? unescaped(bare(continued(entry, lines))) : bare(entry));
    }
    return entries;
  }

  /** A backslash before anything but more of the value is more likely the end of a path. */
  private static Entry continued(Entry entry, ListIterator<String> lines) {
    StringBuilder value = new StringBuilder();
    String line = entry.value();
    while (endsInEscape(line)) {
      value.append(line, 0, line.length() - 1);
      line = lines.hasNext() ? lines.next() : "";
      Matcher next = ENTRY.matcher(line);
      if (NO_ENTRY.matcher(line).matches()
          || (next.matches() && (line.contains("=") || Key.find(next.group(1)).isPresent()))) {
        throw entry.fault("A backslash at the end joins the next line to this one. " + BACKSLASH);
      }
    }
    return entry.withValue(value.append(line).toString());
  }

  private static boolean endsInEscape(String line) {
    return line.replace("\\\\", "").endsWith("\\");
  }

  /** Without quotes and comment. */
  private static Entry bare(Entry entry) {
    Matcher quoted = QUOTED.matcher(entry.value());
    if (quoted.matches()) {
      return entry.withValue(quoted.replaceFirst("$1$2$3$4"));
    }
    if (!Key.isDirectory(entry.key())) {
      return entry.withValue(Text.trim(COMMENT.split(entry.value(), 2)[0]));
    }
    if (DOUBTFUL.matcher(entry.value()).find()) {
      throw entry.fault(
          "A comment, a stray mark or an unusual space may not be part of the folder's name. Put"
              + " the name in quotes");
    }
    return entry;
  }

  private static Entry unescaped(Entry entry) {
    Matcher escape = ESCAPE.matcher(entry.value());
    StringBuilder value = new StringBuilder();
    while (escape.find()) {
      String code = escape.group(1);
      String character =
          code != null ? Character.toString(Integer.parseInt(code, 16)) : escape.group(2);
      if (character == null) {
        throw entry.fault("A single backslash would be lost. " + BACKSLASH);
      }
      escape.appendReplacement(value, Matcher.quoteReplacement(character));
    }
    return entry.withValue(escape.appendTail(value).toString());
  }
}
