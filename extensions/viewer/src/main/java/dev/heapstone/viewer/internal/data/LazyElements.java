package dev.heapstone.viewer.internal.data;

import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a lazy collection. Only the segments that have the wanted ones are read.
 *
 * @param top a reference to the {@code Lazy} of its top segment, or null
 */
record LazyElements(View view, List<String> columns, int length, @Nullable Object top)
    implements Elements {
  private static final Map<String, List<String>> COLUMNS =
      Map.of(
          LazyArrayList.class.getName(), List.of("element"),
          LazyHashSet.class.getName(), List.of("key"),
          LazyHashMap.class.getName(), List.of("key", "value"),
          LazyTreeMap.class.getName(), List.of("key", "value"));

  /** Null for any other type. */
  static @Nullable Elements of(View view, TypeDefinition type, Content content) {
    List<String> columns = COLUMNS.get(type.name());
    if (columns == null) {
      return null;
    }
    List<String> fields = type.fields().stream().map(FieldDefinition::name).toList();
    return new LazyElements(
        view,
        columns,
        count(content.fields().get(fields.indexOf("size"))),
        content.fields().get(fields.indexOf("root")));
  }

  private static int count(@Nullable Object cell) {
    return cell instanceof Number number ? number.intValue() : 0;
  }

  @Override
  public List<List<@Nullable Object>> rows(int from, int most) {
    return from >= length ? List.of() : rowsBelow(top, from, most);
  }

  /** Goes only as deep as the tree is high. */
  private List<List<@Nullable Object>> rowsBelow(@Nullable Object lazy, int from, int most) {
    View.Stored segment = follow(follow(lazy).content().fields().get(0));
    Content content = segment.content();
    if (!segment.type().name().endsWith(".Branch")) {
      return Elements.rowsOf(segment.type(), content, columns, from, most);
    }
    List<List<@Nullable Object>> rows = new ArrayList<>();
    int skipped = from;
    for (List<@Nullable Object> child :
        Elements.rowsOf(
            segment.type(), content, List.of("segment", "count"), 0, content.length())) {
      int count = count(child.get(1));
      if (skipped < count && rows.size() < most) {
        rows.addAll(rowsBelow(child.get(0), skipped, most - rows.size()));
      }
      skipped = Math.max(0, skipped - count);
    }
    return rows;
  }

  private View.Stored follow(@Nullable Object cell) {
    if (cell instanceof Content.Reference reference) {
      return view.whole(reference.id());
    }
    throw new Refusal(404, "A salvage has lost the segment with these elements.");
  }
}
