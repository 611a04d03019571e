package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The commonest collection, which needs less care than {@link CollectionHandler} takes. */
final class ArrayListHandler extends TypeHandler {

  private final Slot slot = new Slot();

  ArrayListHandler() {
    super(
        new TypeDefinition(
            ArrayList.class.getName(),
            List.of(),
            List.of(FieldDefinition.builtIn("element", Object.class)),
            List.of()),
        Shape.CONTAINER);
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    @Nullable Object[] elements = Rows.of(instance, false).keys;
    out.writeUnsigned(elements.length);
    out.writeColumn(elements, slot);
  }

  @Override
  public Object create(RecordReader in) {
    return new ArrayList<>(in.readRowCount());
  }

  @Override
  @SuppressWarnings("unchecked") // element types are erased
  public void fill(Object instance, RecordReader in) {
    ArrayList<@Nullable Object> list = (ArrayList<@Nullable Object>) instance;
    // Read first: a class's initialiser can ask for a nested load, which fills this list too.
    @Nullable Object[] elements =
        in.readColumn(new Object[in.readRowCount()], RecordReader.DELETED);
    list.clear();
    for (Object element : elements) {
      if (element != RecordReader.DELETED) {
        list.add(element);
      }
    }
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    return "[" + Rows.indexOf(referent, parts(instance).toArray()) + "]";
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    return Arrays.asList(Rows.of(instance, false).keys);
  }
}
