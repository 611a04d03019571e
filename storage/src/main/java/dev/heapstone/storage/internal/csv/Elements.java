package dev.heapstone.storage.internal.csv;

import dev.heapstone.persistence.internal.format.Content;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Refuses the rows that a JDK collection would not load with, as far as its name tells. */
final class Elements {
  private static final Pattern SET = Pattern.compile("java\\.util\\..*Set(\\.of|View)?");
  private static final Pattern WITHOUT_NULL =
      Pattern.compile(
          "java\\.util\\.(ArrayDeque|PriorityQueue|Hashtable|Properties|EnumSet|(Set|Map)\\.of|concurrent\\.(?!CopyOnWrite|atomic).*)");

  /** These can have been stored with a key twice, and load all the same. */
  private static final Pattern LENIENT =
      Pattern.compile("java\\.util\\.(concurrent\\..*|IdentityHashMap)");

  private final Layout layout;
  private final String name;
  private final @Nullable Content stored;

  Elements(Layout layout, @Nullable Content stored) {
    this.layout = layout;
    this.stored = stored;
    name = layout.type.name();
  }

  void check(List<Table.Row> rows, List<List<@Nullable Object>> elements) {
    if (rows.isEmpty()) {
      return;
    }
    int first = layout.type.fields().size();
    boolean hasKeys =
        layout.type.columns().size() == 2
            || (SET.matcher(name).matches() && !layout.type.isSerialForm());
    boolean needsDistinctKeys =
        hasKeys && !(LENIENT.matcher(name).matches() && (stored == null || hasKeyTwice(stored)));
    boolean refusesNull =
        !layout.type.isSerialForm()
            && (WITHOUT_NULL.matcher(name).matches()
                || (name.equals("java.util.List.of")
                    && stored != null
                    && stored.fields().contains(false)));
    Set<@Nullable Object> keys = new HashSet<>();
    for (int i = 0; i < rows.size(); i++) {
      List<@Nullable Object> cells = elements.get(i);
      if (needsDistinctKeys && !keys.add(cells.get(0))) {
        throw layout.table.refusal(
            rows.get(i), layout.column(first), "is in this " + name + " already");
      }
      if (refusesNull && cells.contains(null)) {
        throw layout.table.refusal(
            rows.get(i),
            layout.column(first + cells.indexOf(null)),
            "is empty, and a " + name + " cannot hold null");
      }
    }
  }

  private static boolean hasKeyTwice(Content content) {
    Set<@Nullable Object> keys = new HashSet<>();
    Content.Column column = content.column(0);
    return IntStream.range(0, content.rows()).anyMatch(row -> !keys.add(column.next()));
  }
}
