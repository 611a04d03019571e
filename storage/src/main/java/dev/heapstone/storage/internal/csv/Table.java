package dev.heapstone.storage.internal.csv;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A CSV file as people save it: its header, wherever that is, and the rows below that are not
 * blank.
 */
final class Table {
  /** The header must start within this many characters. */
  private static final int LONGEST_TITLE = 1 << 16;

  private static final Pattern ID_HEADING =
      Pattern.compile(
          "(?im)(?:^\\uFEFF?|([,;\\t|]))[ \\u00a0]*+\"?'?[ \\u00a0]*+object[ _-]?id[ \\u00a0]*+\"?["
              + " \\u00a0]*+(?:([,;\\t|])|$)");

  /** Its cells are {@link TextCells#trimmed}. */
  record Row(long line, List<String> cells) {}

  final Path path;
  final char separator;
  final Row header;
  private final Disk disk;
  private final Charset charset;

  /** The characters before the header. */
  private final int title;

  private final long titleLines;

  Table(Disk disk, Path path) throws IOException {
    this.disk = disk;
    this.path = path;
    charset = Encoding.of(disk, path);
    String start;
    try (InputStream in = new InputFile(disk, path)) {
      start = new String(in.readNBytes(2 * LONGEST_TITLE), charset);
    }
    Matcher heading = ID_HEADING.matcher(start);
    if (!heading.find()) {
      throw refusal(
          path,
          1,
          start.startsWith("PK\3\4")
              ? "it is a spreadsheet's own file. Save it as CSV"
              : "it has no header with the column " + Slot.ID);
    }
    separator =
        (heading.group(2) != null
                ? heading.group(2)
                : heading.group(1) != null ? heading.group(1) : ",")
            .charAt(0);
    int lineStart =
        Math.max(start.lastIndexOf('\n', heading.start()), start.lastIndexOf('\r', heading.start()))
            + 1;
    title = start.startsWith("\uFEFF", lineStart) ? lineStart + 1 : lineStart;
    titleLines = start.substring(0, lineStart).lines().count();
    List<Row> first = new ArrayList<>();
    read(1, first::add);
    header = first.get(0);
  }

  interface Action {
    void accept(Row row) throws IOException;
  }

  /** Goes through the rows below the header. */
  void forEachRow(Action action) throws IOException {
    read(
        Long.MAX_VALUE,
        row -> {
          if (row.line() > header.line() && !row.cells().equals(header.cells())) {
            action.accept(row);
          }
        });
  }

  private void read(long most, Action action) throws IOException {

    long line = titleLines + 1;
    try (Reader in = new InputStreamReader(new InputFile(disk, path), charset.newDecoder())) {
      if (in.skip(title) < title) {
        throw refusal(path, line, "it has changed meanwhile");
      }
      CSVParser parser = CSVFormat.RFC4180.builder().setDelimiter(separator).get().parse(in);
      for (CSVRecord record : parser) {
        List<String> cells = record.stream().map(TextCells::trimmed).toList();
        if (!isBlank(cells)) {
          action.accept(new Row(line, cells));
        }
        if (record.getRecordNumber() == most) {
          return;
        }
        line = titleLines + parser.getCurrentLineNumber() + 1;
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw refusal(path, line, "a quotation mark is not closed, or text follows it");
      } else if (e.getCause() instanceof CharacterCodingException) {
        throw refusal(
            path, line, "from about here it is not valid " + charset + ". Save it as UTF-8");
      }
      throw e.getCause();
    }
  }

  /** Old programs end a file with Ctrl-Z. */
  private static boolean isBlank(List<String> cells) {
    return cells.stream().allMatch(cell -> cell.isEmpty() || cell.equals("\u001a"));
  }

  static StorageException refusal(Path path, long line, String reason) {
    return new StorageException(
        "Cannot import " + path + ", line " + line + ": " + reason + ". Nothing was imported.");
  }

  /** The reason goes on from the cell's text. */
  StorageException refusal(Row row, int column, String reason) {
    String heading =
        column < header.cells().size() && row.line() != header.line()
            ? " (" + Text.forMessage(header.cells().get(column)) + ")"
            : "";
    return new StorageException(
        "Cannot import "
            + path
            + ", line "
            + row.line()
            + ", column "
            + (column + 1)
            + heading
            + ": \""
            + Text.forMessage(row.cells().get(column))
            + "\" "
            + reason
            + ". Nothing was imported.");
  }
}
