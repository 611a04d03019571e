package dev.heapstone.storage.internal.csv;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.spelling.Dialect;
import dev.heapstone.persistence.internal.spelling.Numerals;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.transfer.Import;
import dev.heapstone.storage.internal.transfer.Origin;
import dev.heapstone.storage.internal.transfer.TypeFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes records of one table. It reads the file twice, as a row may refer to any other.
 *
 * <p>Each cell is compared with the stored one. If that is what it says, the stored one is kept, so
 * a spreadsheet's way of writing it changes nothing. If it is what a spreadsheet leaves of it, it
 * is refused.
 */
public final class CsvReader {
  private static final Pattern POSITION = Pattern.compile("-?\\d{1,10}([.,]\\d{1,9})?");

  private final Table table;
  private final Layout layout;
  private final Cells cells;
  private final Entities entities;
  private final Dialect[] dialects;

  /** Whether the rows of an object lie apart, as after sorting a sheet. */
  private boolean isMixed;

  private long lastId;

  private CsvReader(Disk disk, Path file, Origin origin, Entities entities) throws IOException {
    table = new Table(disk, file);
    layout = new Layout(table, origin);
    cells = new Cells(origin);
    this.entities = entities;
    dialects = new Dialect[layout.slots.size()];
    Arrays.fill(dialects, Dialect.of(table.separator));
    table.forEachRow(this::survey);
  }

  /** Adds tables to an import. Their types must be the origin's. */
  public static void read(
      Disk disk, List<Path> files, Origin origin, Import target, Progress progress)
      throws IOException {
    Entities entities = new Entities(origin, target);
    List<CsvReader> readers = new ArrayList<>();
    for (Path file : files) {
      readers.add(new CsvReader(disk, file, origin, entities));
      progress.report(readers.size(), 3L * files.size());
    }
    for (int i = 0; i < readers.size(); i++) {
      readers.get(i).sendTo(target::add);
      progress.report(files.size() + 2L * (i + 1), 3L * files.size());
    }
  }

  /** A table by itself, whose references are not checked. */
  public static CsvReader alone(Disk disk, Path file, Origin origin) throws IOException {
    return new CsvReader(disk, file, origin, new Entities(origin, null));
  }

  public int type() {
    return layout.number;
  }

  private void survey(Table.Row row) {
    layout.checkShape(row);
    boolean isFirst = at(row, layout.idColumn, text -> entities.list(text, layout));
    long id = at(row, layout.idColumn, entities::id);
    isMixed |= !isFirst && id != lastId;
    lastId = id;
    for (int slot = 0; slot < dialects.length; slot++) {
      ValueKind kind = layout.slots.get(slot).kind();
      if (kind == ValueKind.LOCAL_DATE || kind == ValueKind.LOCAL_DATE_TIME) {
        dialects[slot] = dialects[slot].with(row.cells().get(layout.column(slot)));
      }
    }
  }

  /** Each body starts with the type's number. */
  public void sendTo(TypeFile.Sink sink) throws IOException {
    Map<Long, List<Table.Row>> waiting = new LinkedHashMap<>();
    table.forEachRow(
        row -> {
          long id = at(row, layout.idColumn, entities::id);
          if (!isMixed && !waiting.containsKey(id)) {
            sendAll(waiting, sink);
          }
          waiting.computeIfAbsent(id, key -> new ArrayList<>()).add(row);
        });
    sendAll(waiting, sink);
  }

  private void sendAll(Map<Long, List<Table.Row>> collections, TypeFile.Sink sink)
      throws IOException {
    for (Map.Entry<Long, List<Table.Row>> rows : collections.entrySet()) {
      send(rows.getKey(), rows.getValue(), sink);
    }
    collections.clear();
  }

  private void send(long id, List<Table.Row> rows, TypeFile.Sink sink) throws IOException {
    Content stored = entities.stored(id, layout);
    int count = layout.type.fields().size();
    List<@Nullable Object> fields = new ArrayList<>();
    for (int slot = 0; slot < count; slot++) {
      Map<String, @Nullable Object> before = new HashMap<>(2);
      if (stored != null) {
        remember(stored.fields().get(slot), slot, before);
      }
      fields.add(read(rowWithField(rows, layout.column(slot)), slot, before));
    }
    List<Table.Row> ordered = layout.indexColumn < 0 ? List.of() : inOrder(rows);
    List<List<@Nullable Object>> elements = new ArrayList<>();
    ordered.forEach(row -> elements.add(new ArrayList<>(2)));
    for (int slot = count; slot < dialects.length; slot++) {
      Map<String, @Nullable Object> before = stored == null ? Map.of() : storedColumn(stored, slot);
      for (int i = 0; i < ordered.size(); i++) {
        elements.get(i).add(read(ordered.get(i), slot, before));
      }
    }
    new Elements(layout, stored).check(ordered, elements);
    ByteSink body = new ByteSink(64);
    body.writeUnsigned(layout.number);
    Content.write(layout.type, id, fields, elements, body);
    sink.add(id, new ByteSource(body.array(), 0, body.size()));
  }

  /** The rows of a collection repeat its fields, or leave them empty. */
  private Table.Row rowWithField(List<Table.Row> rows, int column) {
    Table.Row found = rows.get(0);
    for (Table.Row row : rows) {
      String text = row.cells().get(column);
      if (found.cells().get(column).isEmpty()) {
        found = row;
      } else if (!text.isEmpty() && !text.equalsIgnoreCase(found.cells().get(column))) {
        throw table.refusal(
            row, column, "differs from line " + found.line() + ", which is of the same object");
      }
    }
    return found;
  }

  /**
   * A row without an index stays behind the one before it. With no element either, it stands for an
   * empty collection.
   */
  private List<Table.Row> inOrder(List<Table.Row> rows) {
    record Placed(double index, Table.Row row) {}
    List<Placed> placed = new ArrayList<>();
    double index = Double.NEGATIVE_INFINITY;
    for (Table.Row row : rows) {
      String text = row.cells().get(layout.indexColumn);
      if (!text.isEmpty()) {
        if (!POSITION.matcher(text).matches()) {
          throw table.refusal(row, layout.indexColumn, "is no index");
        }
        index = Double.parseDouble(text.replace(',', '.'));
      } else if (IntStream.range(layout.type.fields().size(), dialects.length)
          .allMatch(slot -> row.cells().get(layout.column(slot)).isEmpty())) {
        continue;
      }
      placed.add(new Placed(index, row));
    }
    return placed.stream()
        .sorted(Comparator.comparingDouble(Placed::index))
        .map(Placed::row)
        .toList();
  }

  private Map<String, @Nullable Object> storedColumn(Content stored, int slot) {
    Map<String, @Nullable Object> before = new HashMap<>();
    if (!layout.slots.get(slot).holdsBytes()) {
      Content.Column column = stored.column(slot - layout.type.fields().size());
      for (int row = 0; row < stored.rows(); row++) {
        remember(column.next(), slot, before);
      }
    }
    return before;
  }

  private void remember(@Nullable Object cell, int slot, Map<String, @Nullable Object> byText) {
    if (cell != null) {
      byText.put(cells.write(cell, layout.slots.get(slot)), cell);
    }
  }

  /**
   * @param before what the stored record has there, by its text
   */
  private @Nullable Object read(Table.Row row, int index, Map<String, @Nullable Object> before) {
    Slot slot = layout.slots.get(index);
    String text = row.cells().get(layout.column(index));
    if (before.containsKey(text)) {
      return before.get(text);
    }
    try {
      String referent = slot.isPrimitive() ? null : Cells.referent(text);
      if (referent != null) {
        return entities.reference(referent, slot);
      }
      Object cell = cells.read(text, slot, dialects[index]);
      if (cell instanceof String && slot.kind() == null && !text.startsWith(TextCells.GUARD)) {
        checkIsMeantAsText(text, before.values());
      }
      return index < layout.type.fields().size() && !before.isEmpty()
          ? compared(cell, text, requireNonNull(before.values().iterator().next()))
          : cell;
    } catch (IllegalArgumentException e) {
      throw table.refusal(row, layout.column(index), String.valueOf(e.getMessage()));
    }
  }

  /** Where the type does not tell, a mistyped value or reference would pass for text. */
  private void checkIsMeantAsText(String text, Collection<@Nullable Object> stored) {
    if (entities.isLabel(text)) {
      throw new IllegalArgumentException(
          "would be text. Write #"
              + text
              + " for the new object, or put an apostrophe before text");
    }
    if (!stored.isEmpty() && stored.stream().limit(100).noneMatch(this::isText)) {
      throw new IllegalArgumentException(
          "would be text, where no text is stored. Write it as the export has the others, or put an"
              + " apostrophe before text");
    }
  }

  private boolean isText(@Nullable Object cell) {
    return cell instanceof String
        || (cell instanceof Content.Reference reference && entities.isText(reference.id()));
  }

  private static @Nullable Object compared(@Nullable Object cell, String text, Object stored) {
    if (cell instanceof String && stored instanceof String before) {
      TextCells.checkIsNoRemnant(text, before);
    }
    if (text.startsWith(TextCells.GUARD)) {
      return cell;
    }
    if (cell instanceof BigDecimal now
        && stored instanceof BigDecimal before
        && now.compareTo(before) == 0
        && Numerals.isNumber(text)) {
      return stored;
    }
    if (stored instanceof Number
        && !stored.equals(cell)
        && Numerals.isCutFrom(text, stored.toString())) {
      throw new IllegalArgumentException(
          "is the stored "
              + stored
              + " with digits cut off. If it is meant, put an apostrophe in front");
    }
    return cell;
  }

  private <T> T at(Table.Row row, int column, Function<String, T> reader) {
    try {
      return reader.apply(row.cells().get(column));
    } catch (IllegalArgumentException e) {
      throw table.refusal(row, column, String.valueOf(e.getMessage()));
    }
  }
}
