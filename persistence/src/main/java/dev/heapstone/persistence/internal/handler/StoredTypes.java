package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceLegacyTypeMapping;
import dev.heapstone.persistence.PersistenceLegacyTypeMappingResultor;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.changes.Plan;
import dev.heapstone.persistence.internal.changes.Rules;
import dev.heapstone.persistence.internal.changes.Upgrade;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How each stored type is loaded into the classes of today. Guarded by the load lock. */
public final class StoredTypes {
  /** A record goes through the upgrade, if there is one, and then to the handler. */
  public record Way(TypeHandler handler, @Nullable Upgrade upgrade) {
    /** Whether a record comes back as whatever a converter makes of it, or not at all. */
    public boolean converts() {
      return handler instanceof ConverterHandler;
    }
  }

  private final TypeDictionary dictionary;
  private final Handlers handlers;
  private final Rules rules;
  private @Nullable Way[] ways = {};
  private final LongMap<@Nullable Object[]> constants = new LongMap<>();
  private final Set<String> warned = new HashSet<>();
  private volatile boolean hasConverters;

  public StoredTypes(TypeDictionary dictionary) {
    this.dictionary = dictionary;
    handlers = dictionary.handlers;
    rules = handlers.settings.rules();
  }

  public Way way(int number) {
    Way way = number < ways.length ? ways[number] : null;
    return way != null ? way : resolve(number);
  }

  private Way resolve(int number) {
    TypeDefinition stored = dictionary.definition(number);
    TypeHandler handler = handlerFor(stored);
    Plan plan =
        hasSameLayout(stored, handler.definition())
            ? null
            : new Plan(stored, handler.definition(), rules);
    if (plan != null) {
      plan.warnOfDroppedFields(warned);
    }
    Way way = new Way(handler, plan == null ? null : new Upgrade(plan));
    ways = Arrays.copyOf(ways, Math.max(ways.length, number + 1));
    ways[number] = way;
    if (way.converts()) {
      hasConverters = true;
    }
    return way;
  }

  /** Whether any way so far {@link Way#converts}. This needs no lock. */
  public boolean hasConverters() {
    return hasConverters;
  }

  private TypeHandler handlerFor(TypeDefinition stored) {
    String name = rules.className(stored.name());
    TypeHandler current = null;
    RuntimeException unusable = null;
    try {
      current = name.isEmpty() ? null : current(name, stored);
    } catch (IllegalStateException | Refusal e) {
      unusable = e;
    }
    if (current != null && hasSameLayout(stored, current.definition())) {
      return current;
    }
    Function<StoredFields, ?> converter = rules.converterFor(stored);
    if (converter == null && unusable != null) {
      throw unusable;
    }
    return converter != null || current == null ? new ConverterHandler(stored, converter) : current;
  }

  private TypeHandler current(String name, TypeDefinition stored) {
    if (stored.isSerialForm()) {
      // The form names its classes, and is read whatever handler they have by now.
      return new SerialHandler(name);
    }
    TypeHandler named = handlers.handlerNamed(name);
    return named != null ? named : dictionary.typeOf(dictionary.classNamed(name)).handler;
  }

  /** An enum's own record is laid out the same whatever its constants are. */
  private static boolean hasSameLayout(TypeDefinition stored, TypeDefinition current) {
    return stored.isSameAs(
        new TypeDefinition(
            current.name(), current.fields(), current.columns(), stored.constants()));
  }

  /** Asks the application about every changed class. One that cannot be loaded has no plan. */
  public void askResultor() {
    PersistenceLegacyTypeMappingResultor resultor = handlers.settings.resultor();
    if (resultor == null) {
      return;
    }
    for (TypeDefinition stored : dictionary.storedDefinitions()) {
      PersistenceLegacyTypeMapping mapping = describe(stored);
      if (mapping != null && !resultor.accepts(mapping)) {
        throw new PersistenceException(
            "The resultor has refused " + mapping + ". Nothing was loaded or stored.");
      }
    }
  }

  private @Nullable PersistenceLegacyTypeMapping describe(TypeDefinition stored) {
    try {
      TypeHandler handler = handlerFor(stored);
      if (handler instanceof ConverterHandler) {
        List<String> fields =
            IntStream.range(0, stored.fields().size()).mapToObj(stored::label).toList();
        return new PersistenceLegacyTypeMapping(
            stored.name(), "", Map.of(), handler.loadsReferents() ? List.of() : fields, List.of());
      }
      return stored.isSameAs(handler.definition())
          ? null
          : new Plan(stored, handler.definition(), rules).describe();
    } catch (IllegalStateException | Refusal | LinkageError e) {
      // Only garbage may be left of it. If not, the load that meets it fails with this reason.
      return null;
    }
  }

  /** The constant that a stored enum has at an index, or {@link RecordReader#DELETED}. */
  Object constant(long number, int index) {
    @Nullable Object[] known = constants.get(number);
    if (known == null) {
      known = new Object[dictionary.definition(number).constants().size()];
      constants.put(number, known);
    }
    Object constant = known[index];
    if (constant == null) {
      constant = findConstant(dictionary.definition(number), index);
      known[index] = constant;
    }
    return constant;
  }

  private boolean isCurrent(TypeDefinition stored) {
    try {
      return stored.isSameAs(current(stored.name(), stored).definition());
    } catch (IllegalStateException | Refusal e) {
      return false;
    }
  }

  private Object findConstant(TypeDefinition stored, int index) {
    String name = stored.constants().get(index);
    Function<StoredFields, ?> converter = rules.converterFor(stored);
    if (converter != null && !isCurrent(stored)) {
      return requireNonNull(
          converter.apply(new Fields(List.of("value"), Collections.singletonList(name))),
          "its converter returned null");
    }
    String className = rules.className(stored.name());
    if (className.isEmpty()) {
      return RecordReader.DELETED;
    }
    Class<?> type = dictionary.classNamed(className);
    TypeDefinition current = dictionary.typeOf(type).handler.definition();
    String today = Plan.constant(name, stored, current, rules);
    if (today == null) {
      throw new IllegalStateException(
          className
              + " has no constant "
              + name
              + " any more. Put it back, or add the mapping line \""
              + className
              + "#"
              + name
              + ";"
              + className
              + "#OTHER\".");
    }
    return today.isEmpty()
        ? RecordReader.DELETED
        : type.getEnumConstants()[current.constants().indexOf(today)];
  }
}
