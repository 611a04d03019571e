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
  private static final Pattern OLD = Pattern.compile("(?i)(old|from|stored)( .*)?");

  /** A name with a package or a member. */
  private static final Pattern QUALIFIED = Pattern.compile("[\\p{L}\\p{N}_$][.#][\\p{L}_$]");

  private MappingFile() {}

  public static Rules read(Path file) {
    List<String> lines;
    try {
      lines = Text.read(file, LARGEST).lines().toList();
    } catch (IOException e) {
      throw new PersistenceException("Cannot read the mapping file " + file + ": " + e, e);
    }
    List<List<String>> rows = lines.stream().map(MappingFile::cells).toList();
    int header = header(rows);
    // The heading tells if the columns are the other way round.
    int old =
        header >= 0 && rows.get(header).stream().skip(1).limit(1).anyMatch(OLD.asMatchPredicate())
            ? 1
            : 0;
    Rules rules = Rules.NONE.copy();
    for (int i = header + 1; i < rows.size(); i++) {
      List<String> cells = rows.get(i);
      if (isBlankOrComment(cells)) {
        continue;
      }
      try {
        if (cells.size() < 2 || cells.stream().skip(2).anyMatch(cell -> !cell.isEmpty())) {
          throw new IllegalArgumentException(
              "a rule has two columns, old and current, with a semicolon, a comma or a tab between"
                  + " them");
        }
        rules.add(cells.get(old), cells.get(1 - old));
      } catch (IllegalArgumentException e) {
        throw new PersistenceException(
            "Line " + (i + 1) + " of " + file + ": " + e.getMessage() + ".", e);
      }
    }
    return rules;
  }

  private static boolean isBlankOrComment(List<String> cells) {
    return String.join("", cells).isEmpty()
        || cells.get(0).startsWith("#")
        || cells.get(0).startsWith("//");
  }

  /** No name has a separator or a quote in it, so none is escaped. A tab may be padding. */
  private static List<String> cells(String line) {
    String separator = line.contains(";") ? ";" : line.contains(",") ? "," : "\t";
    List<String> cells = new ArrayList<>();
    for (String cell : line.split(separator, -1)) {
      cells.add(Text.trim(Text.trim(cell).replace("\"", "")));
    }
    return cells;
  }

  /** The last row of titles and headings, or -1. Those have words where rules have names. */
  private static int header(List<List<String>> rows) {
    int header = -1;
    for (int i = 0; i < rows.size(); i++) {
      List<String> cells = rows.get(i);
      if (isBlankOrComment(cells)) {
        continue;
      }
      if (cells.stream().anyMatch(QUALIFIED.asPredicate())) {
        break;
      }
      if (cells.size() < 2
          || !cells.stream().allMatch(cell -> cell.isEmpty() || Rules.isName(cell))
          || cells.stream().anyMatch(OLD.asMatchPredicate())) {
        header = i;
      }
    }
    return header;
  }
}
