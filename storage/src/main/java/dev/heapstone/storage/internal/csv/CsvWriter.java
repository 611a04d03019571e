package dev.heapstone.storage.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.internal.transfer.Origin;
import dev.heapstone.storage.internal.transfer.TypeWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;

/** Writes a type's table: a row for each object, or for each element of one that has elements. */
public final class CsvWriter {
  public static final String SEPARATORS = ",;\t|";

  /** Takes each line, in UTF-8. */
  public interface Lines {
    void add(byte[] line) throws IOException;
  }

  private final TypeDefinition type;
  private final List<Slot> slots;
  private final Cells cells;

  private final CSVFormat format;
  private final Lines lines;

  /** Without the byte-order mark, Excel would not take it for UTF-8. */
  private final StringBuilder line = new StringBuilder("\uFEFF");

  /** Writes the header. */
  public CsvWriter(Origin origin, int number, Lines lines, char separator) throws IOException {
    type = origin.definition(number);
    slots = Slot.of(type);
    cells = new Cells(origin);

    format = CSVFormat.RFC4180.builder().setDelimiter(separator).get();
    this.lines = lines;
    List<String> header = Layout.headings(type);
    header.replaceAll(
        heading ->
            heading.matches("[\\p{L}_$][\\p{L}\\p{N}_$#. ]*") ? heading : TextCells.write(heading));

    write(header);
  }

  public static TypeWriter.Format format(char separator) {
    checkSeparator(separator);
    return (origin, type, file) -> {
      CsvWriter writer =
          new CsvWriter(
              origin,
              type,
              line -> {
                file.buffer.writeBytes(line, 0, line.length);
                file.drainIfFull();
              },
              separator);
      return new TypeWriter() {
        @Override
        public void add(long id, ByteSource body) throws IOException {
          body.readUnsigned();
          writer.add(id, new Content(writer.type, id, body));
        }

        @Override
        public void finish() throws IOException {
          file.finish();
        }
      };
    };
  }

  public static void checkSeparator(char separator) {
    if (SEPARATORS.indexOf(separator) < 0) {
      throw new IllegalArgumentException(
          "The separator must be a comma, a semicolon, a tab or a vertical bar.");
    }
  }

  public void add(long id, Content content) throws IOException {
    int fields = type.fields().size();
    List<String> row =
        new ArrayList<>(
            type.columns().isEmpty() ? List.of(Long.toString(id)) : List.of(Long.toString(id), ""));
    int first = row.size();
    for (int i = 0; i < slots.size(); i++) {
      row.add(i < fields ? cells.write(content.fields().get(i), slots.get(i)) : "");
    }
    if (content.rows() == 0) {
      write(row);
      return;
    }
    List<Content.Column> columns =
        IntStream.range(0, type.columns().size()).mapToObj(content::column).toList();
    for (int index = 0; index < content.rows(); index++) {
      row.set(1, Integer.toString(index));
      for (int i = fields; i < slots.size(); i++) {
        row.set(first + i, cells.write(columns.get(i - fields).next(), slots.get(i)));
      }
      write(row);
      if (type.isSerialForm()) {
        // It can be as long as all rows together.
        row.set(first, "");
      }
    }
  }

  private void write(List<String> row) throws IOException {
    format.printRecord(line, row.toArray());
    lines.add(line.toString().getBytes(UTF_8));
    line.setLength(0);
  }
}
