package dev.heapstone.persistence;

import dev.heapstone.persistence.internal.changes.Rules;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The rules by which stored classes map to changed ones. Immutable: each method returns these rules
 * and one more. {@link Persistence} makes the first.
 */
public sealed interface PersistenceRefactoringMappingProvider permits Rules {
  /**
   * Adds a rule. Each side is a class, such as {@code a.Shop$Order}, a field or enum constant, such
   * as {@code a.Shop#name}, or empty.
   *
   * @param old empty if the current field is new
   * @param current empty if the old class, field or constant is deleted. A field stays in its
   *     object, whichever class this names
   * @throws IllegalArgumentException if this is no rule, or contradicts an earlier one
   */
  PersistenceRefactoringMappingProvider map(String old, String current);

  /**
   * Adds a converter for every stored version of a class whose fields or enum constants differ from
   * the current ones, or that is gone. It returns the object to use instead, which can be of any
   * class.
   */
  default PersistenceRefactoringMappingProvider convert(
      String className, Function<StoredFields, ?> converter) {
    return convert(className, version -> true, converter);
  }

  /**
   * Adds a converter for some of those versions. The first that fits is used.
   *
   * @param version is given the names of a version's fields or enum constants, each with the name
   *     of its type
   */
  PersistenceRefactoringMappingProvider convert(
      String className,
      Predicate<Map<String, String>> version,
      Function<StoredFields, ?> converter);
}
