package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.Values;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One storage's types. A class gets its number when it is first met, but its definition is part of
 * the storage only once a commit with it has succeeded.
 *
 * <p>The monitor guards the numbering, and no application code runs under it.
 */
public final class TypeDictionary {
  final Handlers handlers;
  private final NavigableMap<Integer, TypeDefinition> stored;
  private final Map<Class<?>, KnownType> byClass = new ConcurrentHashMap<>();
  private final Map<String, KnownType> byName = new ConcurrentHashMap<>();
  private int nextNumber;

  public TypeDictionary(
      NavigableMap<Integer, TypeDefinition> stored,
      TypeSettings settings,
      @Nullable Persister manager) {
    this.stored = stored;
    handlers = new Handlers(settings, manager, this::classStoredAs);
    nextNumber = stored.isEmpty() ? Catalog.FIRST_TYPE : stored.lastKey() + 1;
  }

  /** The name that an object's type has in the dictionary. */
  public String nameOf(Object object) {
    return handlers.isConstant(object)
        ? Handlers.CONSTANT
        : handlers.nameOf(
            object instanceof Enum<?> constant ? constant.getDeclaringClass() : object.getClass());
  }

  /** Throws a {@link Refusal} for an object that cannot be persisted. */
  public TypeHandler handlerOf(Object object) {
    return typeOfInstance(object).handler;
  }

  /** See {@link TypeHandler#steps}. An object that cannot be read now has none. */
  public TypeHandler.Steps steps(Object object) {
    try {
      return handlerOf(object).steps(object);
    } catch (RuntimeException e) {
      return new TypeHandler.Steps(List.of(), part -> "");
    }
  }

  /** The classes met so far. */
  public Collection<KnownType> knownTypes() {
    return byName.values();
  }

  /** Whether loading can replace the content of an entity that was loaded before. */
  public boolean canBeFilled(Object entity) {
    return typeOfInstance(entity).handler.shape() != TypeHandler.Shape.IMMUTABLE;
  }

  /** Whether an object cannot come back as a shared instance, which has several ids or none. */
  public boolean keepsItsId(Object object) {
    return !handlers.isConstant(object) && isNeverShared(object.getClass());
  }

  /** The same for all instances of a class. */
  public boolean keepsIds(Class<?> type) {
    return !handlers.hasConstants(type) && isNeverShared(type);
  }

  private boolean isNeverShared(Class<?> type) {
    try {
      TypeHandler handler = typeOf(type).handler;
      return handler.shape() != TypeHandler.Shape.IMMUTABLE || handler instanceof LazyHandler;
    } catch (Refusal e) {
      return false;
    }
  }

  /** Whether an entity's handler may keep copies of the parts that it was loaded with. */
  public boolean copiesParts(Object entity) {
    return typeOfInstance(entity).handler instanceof RecipeHandler;
  }

  /** See {@link TypeHandler#parts}. An object that cannot be persisted has none. */
  public List<@Nullable Object> parts(Object object) {
    try {
      return typeOfInstance(object).handler.parts(object);
    } catch (Refusal e) {
      return List.of();
    }
  }

  /** Its {@link #parts}, or for a {@code Lazy} the referent if that is loaded. */
  public List<@Nullable Object> partsInMemory(Object object) {
    return object instanceof Lazy<?> ? steps(object).parts() : parts(object);
  }

  /**
   * Shows the parts of an owner that are no values, and goes on into those for which the visitor
   * says so. What is loaded behind a {@code Lazy} is no part.
   */
  public void walkParts(Object owner, Predicate<Object> enters) {
    Deque<Object> queue = new ArrayDeque<>(List.of(owner));
    while (!queue.isEmpty()) {
      for (Object part : parts(queue.remove())) {
        if (part != null && !Values.isValue(part) && enters.test(part)) {
          queue.add(part);
        }
      }
    }
  }

  /** See {@link TypeHandler#neededParts}. An object that cannot be persisted has none. */
  public List<@Nullable Object> neededParts(Object object) {
    try {
      return typeOfInstance(object).handler.neededParts(object);
    } catch (Refusal e) {
      return List.of();
    }
  }

  /** Throws a {@link Refusal} for an object that cannot be persisted. */
  KnownType typeOfInstance(Object object) {
    if (!handlers.isConstant(object)) {
      return typeOf(object.getClass());
    }
    KnownType known = byName.get(Handlers.CONSTANT);
    // No instance has this class, so no slot takes another object for a constant.
    return known != null
        ? known
        : number(Void.class, requireNonNull(handlers.handlerNamed(Handlers.CONSTANT)));
  }

  /** Throws a {@link Refusal} for a class that cannot be persisted. */
  KnownType typeOf(Class<?> type) {
    KnownType known = byClass.get(type);
    if (known == null) {
      known =
          XReflect.isSubEnum(type)
              ? typeOf(requireNonNull(type.getSuperclass()))
              : number(type, handlers.handlerFor(type));
      byClass.put(type, known);
    }
    return known;
  }

  private synchronized KnownType number(Class<?> type, TypeHandler handler) {
    TypeDefinition definition = handler.definition();
    KnownType known = byName.get(definition.name());
    if (known == null) {
      int number = storedNumber(definition);
      known = new KnownType(type, handler, number != 0 ? number : nextNumber++, number != 0);
      byName.put(definition.name(), known);
    } else if (known.type != type && known.type.getName().equals(type.getName())) {
      throw new Refusal(
          type, "The storage already uses another class loader's class of that name.");
    }
    return known;
  }

  private int storedNumber(TypeDefinition definition) {
    for (Map.Entry<Integer, TypeDefinition> entry : stored.entrySet()) {
      if (entry.getValue().isSameAs(definition)) {
        return entry.getKey();
      }
    }
    return 0;
  }

  public synchronized void markStored(KnownType type) {
    stored.put(type.number, type.handler.definition());
    type.stored = true;
  }

  public synchronized List<TypeDefinition> storedDefinitions() {
    return List.copyOf(stored.values());
  }

  public synchronized TypeDefinition definition(long number) {
    TypeDefinition definition = number == (int) number ? stored.get((int) number) : null;
    if (definition == null) {
      throw new MalformedException("no type has the number " + number);
    }
    return definition;
  }

  /** Throws {@link IllegalStateException} if there is none. */
  public Class<?> classStoredAs(String stored) {
    String name = handlers.settings.rules().className(stored);
    if (name.isEmpty()) {
      throw new IllegalStateException(
          "the class "
              + stored
              + " is deleted by a rule, but a Class field, an EnumSet, an EnumMap or a serial form"
              + " names it. Drop the field that holds that, or keep the class.");
    }
    return classNamed(name);
  }

  /** Throws {@link IllegalStateException} if there is none. */
  Class<?> classNamed(String name) {
    KnownType known = byName.get(name);
    if (known != null && known.type.getName().equals(name)) {
      return known.type;
    }
    Class<?> primitive = XReflect.tryResolvePrimitiveType(name);
    if (primitive != null) {
      return primitive;
    }
    ClassNotFoundException missing = null;
    for (ClassLoader loader : handlers.settings.loaders().apply(name)) {
      try {
        return Class.forName(name, false, loader);
      } catch (ClassNotFoundException e) {
        missing = e;
      }
    }
    String element = name.replaceAll("^\\[+L|;$", "");
    throw new IllegalStateException(
        "the class "
            + element
            + " is not found. If it was renamed, add the mapping line \""
            + element
            + ";new.Name\", and if it was deleted, \""
            + element
            + ";\". If it is elsewhere, set a class loader provider.",
        missing);
  }
}
