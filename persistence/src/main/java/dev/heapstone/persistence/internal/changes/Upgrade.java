package dev.heapstone.persistence.internal.changes;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.text.Text;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.format.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a record, in memory, in the current layout of its class. So handlers know only one
 * layout, and what only a dropped field refers to is never loaded.
 */
public final class Upgrade {
  /** Reads other records. */
  public interface Records {
    /** Points {@code body} at a record's first field, and returns its definition. */
    TypeDefinition read(long id, ByteSource body);
  }

  private static final String LAZY = Lazy.class.getName();

  private final Plan plan;
  private final boolean[] unchanged;

  public Upgrade(Plan plan) {
    this.plan = plan;
    unchanged = new boolean[plan.sources.length];
    for (int to = 0; to < unchanged.length; to++) {
      unchanged[to] =
          plan.sources[to] >= 0 && plan.hasSameType(plan.stored.fields().get(plan.sources[to]), to);
    }
  }

  /** Points {@code body}, which is at a record's first field, at the new form of that record. */
  public void apply(long id, ByteSource body, Records records) {
    List<FieldDefinition> fields = plan.stored.fields();
    ByteSink out = new ByteSink(body.remaining() + 32);
    int[] starts = new int[fields.size() + 1];
    starts[0] = body.position();
    for (int i = 0; i < fields.size(); i++) {
      References.inField(fields.get(i).kind(), id, body);
      starts[i + 1] = body.position();
    }
    for (int to = 0; to < unchanged.length; to++) {
      int from = plan.sources[to];
      FieldKind kind = plan.current.fields().get(to).kind();
      if (from < 0) {
        out.extend(kind == FieldKind.FLOAT || kind == FieldKind.DOUBLE ? kind.width() : 1);
      } else if (unchanged[to]) {
        out.writeBytes(body.array(), starts[from], starts[from + 1] - starts[from]);
      } else {
        convert(id, new ByteSource(body.array(), starts[from], starts[from + 1]), to, records, out);
      }
    }
    out.writeBytes(body.array(), body.position(), body.remaining());
    body.reset(out.array(), 0, out.size());
  }

  private void convert(long id, ByteSource in, int to, Records records, ByteSink out) {
    FieldDefinition source = plan.stored.fields().get(plan.sources[to]);
    FieldDefinition target = plan.current.fields().get(to);
    Object cell = Content.readField(source.kind(), id, in);
    ByteSource other = new ByteSource();
    boolean isLazy =
        cell instanceof Content.Reference lazy
            && plan.rules.className(records.read(lazy.id(), other).name()).equals(LAZY);
    if (target.typeName().equals(LAZY) && !isLazy) {
      ByteSink inner = new ByteSink(16);
      Content.writeSlot(cell, id, inner);
      Values.write(ValueKind.IN_NEW_LAZY, inner.toArray(), out);
      return;
    }
    FieldKind primitive = FieldKind.ofPrimitiveOrBox(target.typeName());
    if (isLazy
        && !target.typeName().equals(LAZY)
        && (plan.rules.className(source.typeName()).equals(LAZY)
            || !target.typeName().equals(Object.class.getName()))) {
      cell = firstField(cell, other);
      if (primitive != null
          && cell instanceof Content.Reference box
          && records.read(box.id(), other).name().startsWith("java.lang.")
          && other.remaining() > 0) {
        cell = firstField(cell, other);
      }
    }
    if (primitive == null || (target.kind() == FieldKind.REFERENCE && cell == null)) {
      Content.writeSlot(cell, id, out);
      return;
    }
    Object value = Numbers.exactly(cell, primitive);
    if (value == null) {
      throw new IllegalStateException(
          Plan.name(plan.current, to)
              + " now has the type "
              + target.typeName()
              + ", which cannot hold "
              + describe(cell)
              + " that is stored there. Change its type back, or add a converter.");
    } else if (target.kind() == FieldKind.REFERENCE) {
      Content.writeSlot(value, id, out);
    } else {
      primitive.write(value, out);
    }
  }

  private static @Nullable Object firstField(@Nullable Object reference, ByteSource body) {
    return Content.readField(
        FieldKind.REFERENCE, ((Content.Reference) requireNonNull(reference)).id(), body);
  }

  private static String describe(@Nullable Object cell) {
    if (cell == null || cell instanceof Content.Reference || cell instanceof Content.Constant) {
      return cell == null ? "null" : "an object";
    }
    return "the "
        + cell.getClass().getSimpleName()
        + (cell instanceof Number ? " " + Text.forMessage(cell.toString()) : "");
  }
}
