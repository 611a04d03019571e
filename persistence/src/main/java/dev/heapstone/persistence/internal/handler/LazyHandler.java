package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.segments.Segment;
import java.util.Collections;
import java.util.List;

/** A {@link Lazy}: the id of its referent, which has a record even if it is a value. */
final class LazyHandler extends TypeHandler {
  static final String NAME = "dev.heapstone.persistence.Lazy";

  private final Slot slot = new Slot();

  LazyHandler() {
    super(
        TypeDefinition.ofFields(NAME, List.of(FieldDefinition.builtIn("referent", Object.class))),
        Shape.IMMUTABLE);
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    out.writeLazy((LazyReference<?>) instance, slot);
  }

  @Override
  public Object create(RecordReader in) {
    long referent = in.skipField(FieldKind.REFERENCE);
    if (referent == 0) { // Only a class that a rule has mapped to Lazy can have a value here.
      in.rewind();
      return LazyReference.withValueInside(in.entities().lazyOwner(), in.readReference());
    }
    return new LazyReference<>(in.entities().lazyOwner(), referent);
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    return referent instanceof Segment ? "" : ".get()";
  }

  @Override
  public Steps steps(Object instance) {
    return new Steps(Collections.singletonList(((Lazy<?>) instance).peek()), part -> ".get()");
  }

  @Override
  public boolean loadsReferents() {
    return false;
  }
}
