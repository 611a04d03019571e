package dev.heapstone.storage.internal.csv;

import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.internal.transfer.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The type of a table, and where each of its slots is. */
final class Layout {
  final Table table;
  final int number;
  final TypeDefinition type;
  final List<Slot> slots;
  final int idColumn;

  /** -1 unless the type has elements. */
  final int indexColumn;

  private final int[] columns;
  private final Set<Integer> used = new HashSet<>();

  /** The type is the one that the file is named after, or else the only one with its columns. */
  Layout(Table table, Origin origin) {
    this.table = table;
    number = typeOf(table, origin);
    type = origin.definition(number);
    slots = Slot.of(type);
    List<String> headings = headings(type);
    int[] found = headings.stream().mapToInt(heading -> find(heading, headings)).toArray();
    List<String> header = table.header.cells();
    for (int column = 0; column < header.size(); column++) {
      if (!used.contains(column) && !header.get(column).isEmpty()) {
        String key = key(header.get(column));
        throw table.refusal(
            table.header,
            column,
            headings.stream().map(Layout::key).anyMatch(key::equals)
                ? "is there twice, or could be several fields"
                : "is no column of " + type.name() + ", which has " + String.join(", ", headings));
      }
    }
    for (int i = 0; i < found.length; i++) {
      if (found[i] < 0) {
        throw Table.refusal(
            table.path,
            table.header.line(),
            "the column " + headings.get(i) + " of " + type.name() + " is missing");
      }
    }
    idColumn = found[0];
    indexColumn = type.columns().isEmpty() ? -1 : found[1];
    columns = Arrays.copyOfRange(found, found.length - slots.size(), found.length);
  }

  static List<String> headings(TypeDefinition type) {
    List<String> headings =
        new ArrayList<>(type.columns().isEmpty() ? List.of(Slot.ID) : List.of(Slot.ID, Slot.INDEX));
    Slot.of(type).forEach(slot -> headings.add(slot.heading()));
    return headings;
  }

  private int find(String heading, List<String> all) {
    List<String> header = table.header.cells().stream().map(TextCells::read).toList();
    int column = header.indexOf(heading);
    if (column < 0 && all.stream().map(Layout::key).filter(key(heading)::equals).count() == 1) {
      column = header.stream().map(Layout::key).toList().indexOf(key(heading));
    }
    used.add(column);
    return column;
  }

  private static String key(String heading) {
    return heading.replaceAll("['\\s\\p{Z}_-]", "").toLowerCase(Locale.ROOT);
  }

  private static int typeOf(Table table, Origin origin) {
    List<Integer> named = origin.typesOfFile(table.path);
    List<String> header = keys(table.header.cells());
    List<Integer> fitting =
        origin.definitions().keySet().stream()
            .filter(number -> keys(headings(origin.definition(number))).equals(header))
            .toList();
    if (named.stream().map(number -> origin.definition(number).name()).distinct().count() == 1) {
      return named.stream().filter(fitting::contains).findFirst().orElse(named.get(0));
    }
    if (fitting.size() != 1) {
      throw Table.refusal(
          table.path,
          table.header.line(),
          "the file is not named after a stored type, and "
              + (fitting.isEmpty() ? "no type has" : "several have")
              + " its columns. Give it the name that it was exported under");
    }
    return fitting.get(0);
  }

  private static List<String> keys(List<String> headings) {
    return headings.stream()
        .filter(heading -> !heading.isEmpty())
        .map(Layout::key)
        .sorted()
        .toList();
  }

  int column(int slot) {
    return columns[slot];
  }

  /** Throws unless a row has a cell for each column, and no other. */
  void checkShape(Table.Row row) {
    int needed = Collections.max(used) + 1;
    if (row.cells().size() < needed) {
      throw Table.refusal(
          table.path,
          row.line(),
          "the row has " + row.cells().size() + " cells, and the header " + needed);
    }
    for (int column = 0; column < row.cells().size(); column++) {
      if (!used.contains(column) && !row.cells().get(column).isEmpty()) {
        throw table.refusal(
            row,
            column,
            "is under no heading. A cell that has the separator in it needs quotation marks");
      }
    }
  }
}
