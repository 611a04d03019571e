package dev.heapstone.persistence.internal.changes;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.persistence.PersistenceException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads {@link Rules} from a file, as editors and spreadsheets save it. */
public final class MappingFile {
  private static final int LARGEST = 1 << 20;
  private static final Pattern PADDING =
      Pattern.compile(
          "^[\\s\\p{Z}\\p{Cf}\\x1A]++|(?<![\\s\\p{Z}\\p{Cf}\\x1A])[\\s\\p{Z}\\p{Cf}\\x1A]++$");

  private MappingFile() {}

  public static Rules read(Path file) {
    List<String> lines;
    try {
      lines = Text.read(file, LARGEST).lines().toList();
    } catch (IOException e) {
      throw new PersistenceException("Cannot read the mapping file " + file + ": " + e, e);
    }
    Rules rules = Rules.NONE.copy();
    boolean inHeader = true;
    for (int i = 0; i < lines.size(); i++) {
      List<String> cells = cells(lines.get(i));
      String first = cells.get(0);
      if (String.join("", cells).isEmpty()
          || first.startsWith("#")
          || first.startsWith("//")
          || (inHeader && isHeader(cells))) {
        continue;
      }
      inHeader = false;
      try {
        if (cells.size() < 2 || cells.stream().skip(2).anyMatch(cell -> !cell.isEmpty())) {
          throw new IllegalArgumentException(
              "a rule has two columns, old and current, with a semicolon, a comma or a tab between them");
        }
        rules.add(first, cells.get(1));
      } catch (IllegalArgumentException e) {
        throw new PersistenceException(
            "Line " + (i + 1) + " of " + file + ": " + e.getMessage() + ".", e);
      }
    }
    return rules;
  }

  /** No name has a separator or a quote in it, so none is escaped. A tab may be padding. */
  private static List<String> cells(String line) {
    String separator = line.contains(";") ? ";" : line.contains(",") ? "," : "\t";
    List<String> cells = new ArrayList<>();
    for (String cell : line.split(separator, -1)) {
      cells.add(trim(trim(cell).replace("\"", "")));
    }
    return cells;
  }

  private static String trim(String text) {
    return PADDING.matcher(text).replaceAll("");
  }

  /** Titles and headings have words where a rule has names with a package or a member. */
  private static boolean isHeader(List<String> cells) {
    if (cells.stream().anyMatch(cell -> cell.matches(".*\\w[.#]\\p{L}.*"))) {
      return false;
    }
    return cells.size() < 2
        || !Rules.isName(cells.get(0))
        || cells.get(0).matches("(?i)old|from|stored");
  }
}
