package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.base.internal.text.Text;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.classes.Refusals;
import dev.heapstone.persistence.internal.classes.SerialClasses;
import dev.heapstone.persistence.internal.classes.Singletons;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.recipes.CollectionKind;
import dev.heapstone.persistence.internal.recipes.JdkCollections;
import dev.heapstone.persistence.internal.recipes.Recipe;
import dev.heapstone.persistence.internal.segments.Segment;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Picks the handler for a class, or refuses the class. */
public final class Handlers {
  static final String CONSTANT = "dev.heapstone.persistence.Constant";

  final TypeSettings settings;
  private final @Nullable Persister manager;
  private final Function<String, Class<?>> classes;
  private final IdentityHashMap<Object, String> constantNames = new IdentityHashMap<>();
  private final Set<Class<?>> constantClasses = new HashSet<>();

  Handlers(TypeSettings settings, @Nullable Persister manager, Function<String, Class<?>> classes) {
    this.settings = settings;
    this.manager = manager;
    this.classes = classes;
    for (Map.Entry<String, Object> constant : settings.constants().entrySet()) {
      constantNames.putIfAbsent(constant.getValue(), constant.getKey());
      constantClasses.add(constant.getValue().getClass());
    }
  }

  boolean hasConstants(Class<?> type) {
    return constantClasses.contains(type);
  }

  boolean isConstant(Object object) {
    return !constantClasses.isEmpty()
        && constantClasses.contains(object.getClass())
        && constantNames.containsKey(object);
  }

  /** The handler for a name in the dictionary that is not looked up as a class, or null. */
  @Nullable TypeHandler handlerNamed(String name) {
    for (PersistenceTypeHandler<?> handler : settings.handlers()) {
      if (((Recipe<?>) handler).type().getName().equals(name)) {
        return new RecipeHandler<>(name, (Recipe<?>) handler);
      }
    }
    return switch (name) {
      case CONSTANT -> named(name, Object.class, constantNames::get, this::constantNamed);
      case "java.lang.Class" -> named(name, Object.class, Handlers::lastingName, classes::apply);
      default ->
          name.startsWith(LazyCollectionHandler.PACKAGE)
              ? LazyCollectionHandler.named(name)
              : BuiltIns.handlerFor(name);
    };
  }

  private static <T> TypeHandler named(
      String name,
      Class<T> type,
      Function<T, @Nullable String> nameOf,
      Function<String, T> lookUp) {
    return new RecipeHandler<>(
        name,
        Recipe.of(
            PersistenceTypeHandler.For(type)
                .field("name", String.class, nameOf)
                .create(stored -> lookUp.apply(stored.get("name"))),
            Recipe.Nature.PLAIN));
  }

  private static String lastingName(Object type) {
    Refusals.checkHasLastingName((Class<?>) type);
    return ((Class<?>) type).getName();
  }

  private Object constantNamed(String name) {
    Object constant = settings.constants().get(name);
    if (constant == null) {
      throw new IllegalStateException(
          "no constant is registered as \""
              + Text.forMessage(name)
              + "\". Register it before the start.");
    }
    return constant;
  }

  /** Throws a {@link Refusal} if instances would not come back working. */
  TypeHandler handlerFor(Class<?> type) {
    if (type.isEnum() || ValueKind.of(type) != null) {
      checkIsCurrent(type);
      return new ValueHandler(type);
    }
    TypeHandler named = handlerNamed(nameOf(type));
    if (named != null) {
      return named;
    }
    checkIsCurrent(type);
    Refusals.checkHasLastingName(type);
    if (type.isArray()) {
      return new ArrayHandler(type);
    }
    if ((manager == null ? Persister.class.isAssignableFrom(type) : type == manager.getClass())
        || Storer.class.isAssignableFrom(type)) {
      throw new Refusal(type, "It is part of the running storage. Mark the field transient.");
    }
    Refusals.checkIsData(type);
    LazyCollectionHandler.checkIsNoView(type);
    try {
      return type.isRecord() && !Reflection.isPlatform(type)
          ? resolving(type, new RecordHandler(type, settings))
          : byState(type);
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      throw new Refusal(type, "Its members cannot be read: " + e);
    }
  }

  private void checkIsCurrent(Class<?> type) {
    if (!settings.rules().className(type.getName()).equals(type.getName())) {
      throw new Refusal(
          type, "A mapping rule says that it is renamed or deleted, so it would not come back.");
    }
  }

  /** The last handler for the class itself wins, and then the last for a supertype. */
  String nameOf(Class<?> type) {
    String name = null;
    for (PersistenceTypeHandler<?> handler : settings.handlers()) {
      Class<?> handled = ((Recipe<?>) handler).type();
      if (handled == type) {
        return type.getName();
      } else if (Modifier.isAbstract(handled.getModifiers()) && handled.isAssignableFrom(type)) {
        name = handled.getName();
      }
    }
    if (type.getSuperclass() == Segment.class) {
      return LazyCollectionHandler.nameOfSegment(type);
    }
    return name != null ? name : BuiltIns.nameOf(type);
  }

  private TypeHandler byState(Class<?> type) throws ReflectiveOperationException {
    Class<?> stateful = SerialClasses.statefulJdkAncestor(type);
    CollectionKind kind =
        stateful == null || stateful == type ? null : JdkCollections.kindNamed(stateful.getName());
    boolean writesItself = SerialClasses.writesItself(type);
    if (kind != null && !writesItself) {
      ObjectHandler own = new ObjectHandler(type, settings, manager);
      return resolving(type, new CollectionHandler(kind, new Subclass(type, kind, own)));
    }
    if (stateful != null || writesItself) {
      Refusals.checkHasSerialForm(type);
      return new SerialHandler(type.getName());
    }
    Refusals.checkIsNoViewOfSerialForm(type);
    Object singleton = Singletons.of(type);
    if (singleton != null) {
      return new ConstantHandler(type.getName(), singleton);
    }
    return resolving(type, new ObjectHandler(type, settings, manager));
  }

  private static TypeHandler resolving(Class<?> type, TypeHandler fields) {
    Method readResolve = SerialClasses.readResolve(type);
    return readResolve == null ? fields : new ResolvingHandler(fields, readResolve);
  }
}
