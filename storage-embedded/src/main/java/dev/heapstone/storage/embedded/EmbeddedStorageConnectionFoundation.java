package dev.heapstone.storage.embedded;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.ClassLoaderProvider;
import dev.heapstone.persistence.Persistence;
import dev.heapstone.persistence.PersistenceEagerStoringFieldEvaluator;
import dev.heapstone.persistence.PersistenceFieldEvaluator;
import dev.heapstone.persistence.PersistenceLegacyTypeMappingResultor;
import dev.heapstone.persistence.PersistenceRefactoringMappingProvider;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.internal.handler.TypeSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The settings for how objects are stored. */
public final class EmbeddedStorageConnectionFoundation {
  private PersistenceEagerStoringFieldEvaluator eagerEvaluator = (type, field) -> false;

  private PersistenceFieldEvaluator persistable = (type, field) -> true;
  private final List<PersistenceTypeHandler<?>> handlers = new ArrayList<>();
  private final Map<String, Object> constants = new TreeMap<>();
  private @Nullable ClassLoaderProvider loaderProvider;
  private PersistenceRefactoringMappingProvider mapping = Persistence.RefactoringMapping();
  private @Nullable PersistenceLegacyTypeMappingResultor resultor;

  EmbeddedStorageConnectionFoundation() {}

  /** By default no field is eager. */
  public EmbeddedStorageConnectionFoundation setReferenceFieldEagerEvaluator(
      PersistenceEagerStoringFieldEvaluator evaluator) {
    eagerEvaluator = requireNonNull(evaluator, "evaluator");
    return this;
  }

  /** Leaves fields of plain classes out, as if they were transient. By default none is. */
  public EmbeddedStorageConnectionFoundation setFieldEvaluatorPersistable(
      PersistenceFieldEvaluator evaluator) {
    persistable = requireNonNull(evaluator, "evaluator");
    return this;
  }

  /**
   * Has a class stored by a handler. Of several for one class, the last counts.
   *
   * @throws IllegalArgumentException for a class that is written inside its owner, such as a string
   *     or an enum
   */
  public EmbeddedStorageConnectionFoundation registerCustomTypeHandler(
      PersistenceTypeHandler<?> handler) {
    TypeSettings.check(handler);
    handlers.add(handler);
    return this;
  }

  /**
   * Has an object stored as just this name, so that references to it come back as the object that
   * is registered under the name then. Its fields come from the code, as an enum constant's do.
   *
   * @throws IllegalArgumentException if the name is taken, or the object is a value, such as a
   *     string
   */
  public EmbeddedStorageConnectionFoundation registerConstant(String name, Object constant) {
    TypeSettings.checkConstant(requireNonNull(constant, "constant"));
    if (constants.putIfAbsent(requireNonNull(name, "name"), constant) != null) {
      throw new IllegalArgumentException("A constant is already registered as \"" + name + "\".");
    }
    return this;
  }

  /**
   * By default, classes are looked for with the root's loader, then with the starting thread's
   * context loader, and then with Heapstone's own.
   */
  public EmbeddedStorageConnectionFoundation setClassLoaderProvider(ClassLoaderProvider provider) {
    loaderProvider = requireNonNull(provider, "provider");
    return this;
  }

  /** The rules for renamed and deleted classes, fields and constants, and the converters. */
  public EmbeddedStorageConnectionFoundation setRefactoringMappingProvider(
      PersistenceRefactoringMappingProvider mapping) {
    this.mapping = requireNonNull(mapping, "mapping");
    return this;
  }

  /** By default no change is vetoed. */
  public EmbeddedStorageConnectionFoundation setLegacyTypeMappingResultor(
      PersistenceLegacyTypeMappingResultor resultor) {
    this.resultor = requireNonNull(resultor, "resultor");
    return this;
  }

  EmbeddedStorageConnectionFoundation copy() {
    EmbeddedStorageConnectionFoundation copy = new EmbeddedStorageConnectionFoundation();
    copy.eagerEvaluator = eagerEvaluator;
    copy.persistable = persistable;
    copy.handlers.addAll(handlers);
    copy.constants.putAll(constants);
    copy.loaderProvider = loaderProvider;
    copy.mapping = mapping;
    copy.resultor = resultor;
    return copy;
  }

  TypeSettings settings(List<ClassLoader> defaultLoaders) {
    ClassLoaderProvider provider = loaderProvider;
    return new TypeSettings(
        eagerEvaluator,
        persistable,
        handlers,
        constants,
        name -> provider == null ? defaultLoaders : List.of(provider.provideClassLoader(name)),
        mapping,
        resultor);
  }
}
