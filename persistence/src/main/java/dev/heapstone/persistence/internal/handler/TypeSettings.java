package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceEagerStoringFieldEvaluator;
import dev.heapstone.persistence.PersistenceFieldEvaluator;
import dev.heapstone.persistence.PersistenceLegacyTypeMappingResultor;
import dev.heapstone.persistence.PersistenceRefactoringMappingProvider;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.internal.changes.Rules;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.recipes.Recipe;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the application has said about its classes.
 *
 * @param constants by their names
 * @param loaders where to look for a class of some name, in order
 */
public record TypeSettings(
    PersistenceEagerStoringFieldEvaluator eager,
    PersistenceFieldEvaluator persistable,
    List<PersistenceTypeHandler<?>> handlers,
    Map<String, Object> constants,
    Function<String, List<ClassLoader>> loaders,
    PersistenceRefactoringMappingProvider mapping,
    @Nullable PersistenceLegacyTypeMappingResultor resultor) {

  public static void check(PersistenceTypeHandler<?> handler) {
    Class<?> type = ((Recipe<?>) handler).type();
    if (type.isEnum()
        || type.isPrimitive()
        || type.isArray()
        || type == Object.class
        || type == Lazy.class
        || ValueKind.of(type) != null) {
      throw new IllegalArgumentException(
          "A " + type.getTypeName() + " cannot have a handler: the engine writes it by itself.");
    }
  }

  public static void checkConstant(Object constant) {
    if (Values.isValue(constant)) {
      throw new IllegalArgumentException(
          "A "
              + constant.getClass().getName()
              + " is stored as a value, and cannot be a constant.");
    }
  }

  Rules rules() {
    return (Rules) mapping;
  }
}
