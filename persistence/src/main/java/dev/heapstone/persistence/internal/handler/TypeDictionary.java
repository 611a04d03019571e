package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One storage's types. A class gets its number when it is first met, but its definition is part of
 * the storage only once a commit with it has succeeded.
 *
 * <p>The monitor guards the numbering, and no application code runs under it. What is resolved for
 * loading is guarded by the load lock.
 */
public final class TypeDictionary {
  private final Handlers handlers;
  private final List<ClassLoader> loaders;
  private final NavigableMap<Integer, TypeDefinition> stored;
  private final Map<Class<?>, KnownType> byClass = new ConcurrentHashMap<>();
  private final Map<String, KnownType> byName = new ConcurrentHashMap<>();
  private int nextNumber;

  private @Nullable TypeHandler[] resolvedHandlers = {};
  private final LongMap<@Nullable Object[]> resolvedConstants = new LongMap<>();

  /** Classes are looked for in {@code loaders}, in order. */
  public TypeDictionary(
      NavigableMap<Integer, TypeDefinition> stored, Handlers handlers, List<ClassLoader> loaders) {
    this.stored = stored;
    this.handlers = handlers;
    this.loaders = loaders;
    nextNumber = stored.isEmpty() ? Catalog.FIRST_TYPE : stored.lastKey() + 1;
  }

  /** The name that an object's type has in the dictionary. */
  public static String nameOf(Object object) {
    return BuiltIns.nameOf(
        object instanceof Enum<?> constant ? constant.getDeclaringClass() : object.getClass());
  }

  /** Whether loading can replace the content of an entity that was loaded before. */
  public boolean canBeFilled(Object entity) {
    return typeOf(entity.getClass()).handler.shape() != TypeHandler.Shape.IMMUTABLE;
  }

  /** See {@link TypeHandler#parts}. An object that cannot be persisted has none. */
  public List<@Nullable Object> parts(Object object) {
    try {
      return typeOf(object.getClass()).handler.parts(object);
    } catch (Refusal e) {
      return List.of();
    }
  }

  /** Throws a {@link Refusal} for a class that cannot be persisted. */
  KnownType typeOf(Class<?> type) {
    KnownType known = byClass.get(type);
    if (known == null) {
      Class<?> parent = type.getSuperclass();
      boolean isConstantBody = parent != null && parent.isEnum();
      known = isConstantBody ? typeOf(parent) : number(type, handlers.handlerFor(type));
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
    } else if (known.type.getClassLoader() != type.getClassLoader()) {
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

  /** The handler that loads records of a stored type. */
  public TypeHandler handler(int number) {
    TypeHandler handler = number < resolvedHandlers.length ? resolvedHandlers[number] : null;
    return handler != null ? handler : resolve(number);
  }

  private TypeHandler resolve(int number) {
    TypeHandler handler = resolve(definition(number));
    resolvedHandlers =
        Arrays.copyOf(resolvedHandlers, Math.max(resolvedHandlers.length, number + 1));
    resolvedHandlers[number] = handler;
    return handler;
  }

  private TypeHandler resolve(TypeDefinition definition) {
    TypeHandler handler = BuiltIns.handlerFor(definition.name());
    if (handler == null) {
      handler = typeOf(classOf(definition)).handler;
    }
    // An enum's own record is laid out the same whatever its constants are.
    TypeDefinition current = handler.definition();
    if (!definition.isSameAs(
        new TypeDefinition(
            current.name(), current.fields(), current.columns(), definition.constants()))) {
      throw new IllegalStateException(
          "its class has changed. It was stored as "
              + definition
              + " and is now "
              + current
              + ". Start with the class as it was.");
    }
    return handler;
  }

  /** The constant with the name that a stored enum has at an index. */
  Object constant(long number, int index) {
    @Nullable Object[] constants = resolvedConstants.get(number);
    if (constants == null) {
      constants = resolveConstants(definition(number));
      resolvedConstants.put(number, constants);
    }
    Object constant = constants[index];
    if (constant == null) {
      TypeDefinition definition = definition(number);
      throw new IllegalStateException(
          definition.name()
              + " has no constant "
              + definition.constants().get(index)
              + " any more. Put it back.");
    }
    return constant;
  }

  private @Nullable Object[] resolveConstants(TypeDefinition definition) {
    @Nullable Object[] constants = new Object[definition.constants().size()];
    Class<?> type = classOf(definition);
    for (Object constant : type.isEnum() ? type.getEnumConstants() : new Object[0]) {
      int index = definition.constants().indexOf(((Enum<?>) constant).name());
      if (index >= 0) {
        constants[index] = constant;
      }
    }
    return constants;
  }

  private Class<?> classOf(TypeDefinition definition) {
    KnownType known = byName.get(definition.name());
    if (known != null) {
      return known.type;
    }
    ClassNotFoundException missing = null;
    for (ClassLoader loader : loaders) {
      try {
        return Class.forName(definition.name(), false, loader);
      } catch (ClassNotFoundException e) {
        missing = e;
      }
    }
    throw new IllegalStateException(
        "the class "
            + definition.name()
            + " is not visible to the root's class loader or the starting thread's.",
        missing);
  }
}
