package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.classes.Refusals;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A class with a {@code readResolve} method, which has the last word on each loaded instance. */
final class ResolvingHandler extends TypeHandler {
  private final TypeHandler fields;
  private final Method readResolve;

  ResolvingHandler(TypeHandler fields, Method readResolve) {
    super(fields.definition(), Shape.IMMUTABLE);
    this.fields = fields;
    this.readResolve = readResolve;
    Refusals.open(readResolve, readResolve.getDeclaringClass());
  }

  @Override
  public void write(Object instance, RecordWriter out) throws ReflectiveOperationException {
    fields.write(instance, out);
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    return fields.parts(instance);
  }

  @Override
  public Object create(RecordReader in) throws ReflectiveOperationException {
    Object instance = fields.create(in);
    in.rewind();
    fields.fill(instance, in);
    in.mayHoldNewObjects();
    return requireNonNull(readResolve.invoke(instance), "its readResolve returned null");
  }

  @Override
  public boolean readsParts() {
    return true;
  }

  @Override
  public boolean isRebuilt() {
    return true;
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    return fields.stepTo(referent, instance);
  }
}
