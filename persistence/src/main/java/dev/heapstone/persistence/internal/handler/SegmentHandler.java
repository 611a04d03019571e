package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.segments.Segment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A segment of a lazy collection: its columns. It never changes once it is written. */
final class SegmentHandler extends TypeHandler {
  private static final int KEYS = 1;

  private final Supplier<Segment> blank;
  private final Slot[] slots;

  SegmentHandler(String name, Supplier<Segment> blank, String... columns) {
    super(
        new TypeDefinition(
            name,
            List.of(),
            Stream.of(columns)
                .map(column -> FieldDefinition.builtIn(column, Object.class))
                .toList(),
            List.of()),
        Shape.IMMUTABLE);
    this.blank = blank;
    slots = Stream.generate(Slot::new).limit(columns.length).toArray(Slot[]::new);
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    @Nullable Object[][] columns = ((Segment) instance).columns();
    out.writeUnsigned(columns[0].length);
    for (int i = 0; i < columns.length; i++) {
      out.writeColumn(columns[i], slots[i]);
    }
  }

  /** The branches above have counted the rows, so none can be left out. */
  @Override
  public Object create(RecordReader in) {
    int rows = in.readRowCount();
    @Nullable Object[][] columns = new Object[slots.length][];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = in.readColumn(new Object[rows], i == KEYS ? RecordReader.DELETED : null);
    }
    if (columns.length > KEYS && Rows.indexOf(RecordReader.DELETED, columns[KEYS]) >= 0) {
      throw new IllegalStateException(
          "a key in this lazy collection is deleted by a mapping rule. Remove such keys before you"
              + " delete their class or constant, or map it to another.");
    }
    Segment segment = blank.get();
    segment.restore(columns);
    return segment;
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    List<@Nullable Object> parts = new ArrayList<>();
    for (@Nullable Object[] column : ((Segment) instance).columns()) {
      Collections.addAll(parts, column);
    }
    return parts;
  }

  /** Only a {@code Lazy} refers to a segment, so no cycle leads through one. */
  @Override
  public List<@Nullable Object> neededParts(Object instance) {
    return List.of();
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    if (instance instanceof Segment.Branch) {
      return "";
    }
    @Nullable Object[][] columns = ((Segment) instance).columns();
    int row = Rows.indexOf(referent, columns[0]);
    String step = row < 0 || columns.length == 1 ? "" : Rows.stepToValue(columns[KEYS][row], row);
    return step.startsWith("[") ? step : "[?]";
  }
}
