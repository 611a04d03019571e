package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.BulkList;
import dev.heapstone.base.OpenAdressingMiniSet;
import dev.heapstone.base.XCollection;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BulkList} or an {@link OpenAdressingMiniSet}: one column of its elements. The set places
 * them by identity, so it can be filled before they are.
 */
final class XCollectionHandler extends TypeHandler {
  private final IntFunction<XCollection<?>> withCapacity;
  private final Slot slot = new Slot();

  XCollectionHandler(String name, IntFunction<XCollection<?>> withCapacity) {
    super(
        new TypeDefinition(
            name, List.of(), List.of(FieldDefinition.builtIn("element", Object.class)), List.of()),
        Shape.CONTAINER);
    this.withCapacity = withCapacity;
  }

  private static Collection<?> content(Object instance) {
    return ((XCollection<?>) instance).old();
  }

  private static Rows rows(Object instance) {
    return Rows.of(content(instance), false);
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    Rows rows = rows(instance);
    if (instance instanceof OpenAdressingMiniSet<?>) {
      checkHaveIdentity(rows);
    }
    out.writeUnsigned(rows.keys.length);
    out.writeColumn(rows.keys, slot);
  }

  private static void checkHaveIdentity(Rows rows) {
    Object element = rows.keyWithoutIdentity();
    if (element != null) {
      throw new Refusal(
          OpenAdressingMiniSet.class,
          "One of its elements is a "
              + element.getClass().getName()
              + ", whose identity is not stored, so the set would not find it again. Use a"
              + " HashSet.");
    }
  }

  @Override
  public Object create(RecordReader in) {
    return withCapacity.apply(in.readRowCount());
  }

  @Override
  public void fill(Object instance, RecordReader in) {
    Rows.read(false, in).replaceContentOf(content(instance));
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    return "[" + Rows.indexOf(referent, rows(instance).keys) + "]";
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    return Arrays.asList(rows(instance).keys);
  }

  @Override
  public boolean keepsOrder(Object instance) {
    return !(instance instanceof OpenAdressingMiniSet<?>);
  }
}
