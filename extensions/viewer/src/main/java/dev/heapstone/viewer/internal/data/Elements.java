package dev.heapstone.viewer.internal.data;

import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of an array, a collection or a map. */
interface Elements {
  /** Null if the entity has none. */
  static @Nullable Elements of(View view, TypeDefinition type, Content content) {
    return type.columns().isEmpty() ? LazyElements.of(view, type, content) : new Own(type, content);
  }

  int length();

  List<String> columns();

  /** So many as there are from an index on. */
  List<List<@Nullable Object>> rows(int from, int most);

  /** Takes some of a record's columns, by their names. */
  static List<List<@Nullable Object>> rowsOf(
      TypeDefinition type, Content content, List<String> columns, int from, int most) {
    List<String> all = new Own(type, content).columns();
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (String column : columns) {
      List<@Nullable Object> cells = content.slice(all.indexOf(column), from, most);
      for (int row = 0; row < cells.size(); row++) {
        if (row == rows.size()) {
          rows.add(new ArrayList<>());
        }
        rows.get(row).add(cells.get(row));
      }
    }
    return rows;
  }

  /** Those that are in the entity's own record. */
  record Own(TypeDefinition type, Content content) implements Elements {
    @Override
    public int length() {
      return content.length();
    }

    @Override
    public List<String> columns() {
      return type.columns().stream().map(FieldDefinition::name).toList();
    }

    @Override
    public List<List<@Nullable Object>> rows(int from, int most) {
      return rowsOf(type, content, columns(), from, most);
    }
  }
}
