package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.classes.Singletons;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.List;

/** A class that {@link Singletons} recognises. */
final class ConstantHandler extends TypeHandler {
  private final Object constant;

  ConstantHandler(String name, Object constant) {
    super(TypeDefinition.ofFields(name, List.of()), Shape.IMMUTABLE);
    this.constant = constant;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void write(Object instance, RecordWriter out) {
    if (instance != constant) {
      throw new Refusal(
          constant.getClass(),
          "Its class has no state, only private constructors and one constant, and so is taken for"
              + " a singleton, but this is another instance. Give the class a field or a"
              + " constructor that is not private.");
    }
  }

  @Override
  public Object create(RecordReader in) {
    return constant;
  }
}
