package dev.heapstone.base;

import dev.heapstone.base.internal.reflection.Reflection;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Questions about classes and their members. A {@code validate} method returns its argument, or
 * throws an {@link IllegalArgumentException}.
 */
public final class XReflect {
  private static final char FIELD_DELIMITER = '#';

  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          short.class,
          char.class,
          int.class,
          long.class,
          float.class,
          double.class,
          void.class);

  private XReflect() {}

  /**
   * Hands over the fields of a class and of its superclasses, from the last declared to the first.
   */
  public static <L extends Consumer<? super Field>> L iterateDeclaredFieldsUpwards(
      Class<?> type, L logic) {
    return iterateDeclaredFieldsUpwards(type, Object.class, logic);
  }

  /**
   * Stops before the bound's own fields.
   *
   * @throws IllegalArgumentException if the bound is neither the class nor a superclass
   */
  public static <L extends Consumer<? super Field>> L iterateDeclaredFieldsUpwards(
      Class<?> type, Class<?> bound, L logic) {
    List<Field> fields = Reflection.declaredFields(type, bound);
    Collections.reverse(fields);
    fields.forEach(logic);
    return logic;
  }

  /** Hands over the methods that a class declares, then its superclasses' but for Object's. */
  public static <L extends Consumer<? super Method>> L iterateAllClassMethods(
      Class<?> type, L logic) {
    return iterateAllClassMethods(type, Object.class, logic);
  }

  /**
   * Stops before the bound's own methods.
   *
   * @throws IllegalArgumentException if the bound is neither the class nor a superclass
   */
  public static <L extends Consumer<? super Method>> L iterateAllClassMethods(
      Class<?> type, Class<?> bound, L logic) {
    for (Class<?> level : Reflection.upwards(type, bound)) {
      Arrays.asList(level.getDeclaredMethods()).forEach(logic);
    }
    return logic;
  }

  /** The interfaces that a class and its superclasses name, each once, the class's own first. */
  public static Class<?>[] getClassHierarchyInterfaces(Class<?> type) {
    Set<Class<?>> interfaces = new LinkedHashSet<>();
    for (Class<?> level : Reflection.upwards(type, Object.class)) {
      Collections.addAll(interfaces, level.getInterfaces());
    }
    return interfaces.toArray(new Class<?>[0]);
  }

  /** Null if the class itself declares no such field. */
  public static @Nullable Field tryGetDeclaredField(Class<?> type, String name) {
    try {
      return type.getDeclaredField(name);
    } catch (NoSuchFieldException e) {
      return null;
    }
  }

  /**
   * Makes a field usable.
   *
   * @throws java.lang.reflect.InaccessibleObjectException if its package is not open to the module
   *     {@code dev.heapstone.base}
   */
  public static Field setAccessible(Field field) {
    field.setAccessible(true);
    return field;
  }

  /**
   * A field's value, boxed. A static field needs no owner.
   *
   * @throws IllegalStateException if the field is not accessible
   */
  public static @Nullable Object getFieldValue(Field field, @Nullable Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(
          deriveFieldIdentifier(field) + " is not accessible. Call setAccessible first.", e);
    }
  }

  /**
   * The primitive type or the initialised class of a name. It asks the thread's context loader, and
   * then Heapstone's own.
   */
  public static Class<?> resolveType(String name) throws ClassNotFoundException {
    Class<?> primitive = tryResolvePrimitiveType(name);
    if (primitive != null) {
      return primitive;
    }
    try {
      return Class.forName(name, true, Thread.currentThread().getContextClassLoader());
    } catch (ClassNotFoundException e) {
      return Class.forName(name);
    }
  }

  /** As {@link #resolveType}, but null if there is none. */
  public static @Nullable Class<?> tryResolveType(String name) {
    try {
      return resolveType(name);
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  /** The type of the first name that has one. */
  public static Class<?> iterativeResolveType(String... names) throws ClassNotFoundException {
    Class<?> type = tryIterativeResolveType(names);
    if (type == null) {
      throw new ClassNotFoundException("None of " + Arrays.toString(names) + " is found");
    }
    return type;
  }

  /** The type of the first name that has one, or null. */
  public static @Nullable Class<?> tryIterativeResolveType(String... names) {
    for (String name : names) {
      Class<?> type = tryResolveType(name);
      if (type != null) {
        return type;
      }
    }
    return null;
  }

  /** The primitive type of a name, {@code void} included, or null. */
  public static @Nullable Class<?> tryResolvePrimitiveType(String name) {
    for (Class<?> primitive : PRIMITIVES) {
      if (primitive.getName().equals(name)) {
        return primitive;
      }
    }
    return null;
  }

  /** Whether {@link #tryResolvePrimitiveType} knows a name. */
  public static boolean isPrimitiveTypeName(String name) {
    return tryResolvePrimitiveType(name) != null;
  }

  /** An object's class, with its type. */
  @SuppressWarnings("unchecked") // up to erasure, which is all that a class tells
  public static <T> Class<? extends T> getClass(T object) {
    return (Class<? extends T>) object.getClass();
  }

  /** Whether a type is an interface that is the other interface, or extends it. */
  public static boolean isInterfaceOfType(Class<?> type, Class<?> superInterface) {
    return type.isInterface() && implementsInterface(type, superInterface);
  }

  /** Whether the second is an interface that the first has, directly or not. */
  public static boolean implementsInterface(Class<?> type, Class<?> anInterface) {
    return anInterface.isInterface() && anInterface.isAssignableFrom(type);
  }

  /** Whether a class is the other class, or extends it. Interfaces do not count. */
  public static boolean isOfClassType(Class<?> type, Class<?> superclass) {
    return !type.isInterface() && !superclass.isInterface() && superclass.isAssignableFrom(type);
  }

  /** As {@link #isOfClassType}, but false for the class itself. */
  public static boolean isSubClassOf(Class<?> type, Class<?> superclass) {
    return type != superclass && isOfClassType(type, superclass);
  }

  /** Whether a type is, extends or implements one of the others. */
  public static boolean isOfAnyType(Class<?> type, Class<?>... supertypes) {
    return isOfAnyType(type, Arrays.asList(supertypes));
  }

  /** Whether a type is, extends or implements one of the others. */
  public static boolean isOfAnyType(Class<?> type, Iterable<Class<?>> supertypes) {
    for (Class<?> supertype : supertypes) {
      if (supertype.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a type is a {@link Collection} or a {@link Map}. */
  public static boolean isJavaUtilCollectionType(Class<?> type) {
    return isOfAnyType(type, Collection.class, Map.class);
  }

  /** Whether a class is or extends {@link Proxy}. */
  public static boolean isProxyClass(Class<?> type) {
    return Proxy.class.isAssignableFrom(type);
  }

  /** Whether {@link Proxy} has generated a class. */
  public static boolean isValidProxyClass(Class<?> type) {
    return Proxy.isProxyClass(type);
  }

  /** Unlike {@link Class#isEnum}, also true for the class of a constant with a body. */
  public static boolean isEnum(Class<?> type) {
    return Enum.class.isAssignableFrom(type);
  }

  /** Whether a class is an enum itself, and not a constant's body. */
  public static boolean isDeclaredEnum(Class<?> type) {
    return type.isEnum();
  }

  /** Whether a class is that of a constant with a body. */
  public static boolean isSubEnum(Class<?> type) {
    Class<?> parent = type.getSuperclass();
    return parent != null && parent.isEnum();
  }

  /** The enum that a class is, or is a constant's body in. Null for any other class. */
  public static @Nullable Class<?> getDeclaredEnumClass(Class<?> type) {
    return isSubEnum(type) ? type.getSuperclass() : type.isEnum() ? type : null;
  }

  /**
   * The constant of an ordinal. The type may be that of any constant's body.
   *
   * @throws IllegalArgumentException if the type is no enum, or has no such constant
   */
  public static Object resolveEnumConstantInstance(Class<?> type, int ordinal) {
    Class<?> declared = getDeclaredEnumClass(validateIsEnum(type));
    Object[] constants = declared == null ? new Object[0] : declared.getEnumConstants();
    if (ordinal < 0 || ordinal >= constants.length) {
      throw new IllegalArgumentException(type.getName() + " has no constant " + ordinal);
    }
    return constants[ordinal];
  }

  /** {@link #resolveEnumConstantInstance}, with the enum's type. */
  @SuppressWarnings("unchecked") // no source can name a body's class, so T is at most the enum
  public static <T> T resolveEnumConstantInstanceTyped(Class<T> type, int ordinal) {
    return (T) resolveEnumConstantInstance(type, ordinal);
  }

  /** Whether a type has that modifier, as interfaces, arrays and primitive types do too. */
  public static boolean isAbstract(Class<?> type) {
    return Modifier.isAbstract(type.getModifiers());
  }

  /** Whether a method is declared without a body for others to implement. */
  public static boolean isAbstract(Method method) {
    return Modifier.isAbstract(method.getModifiers());
  }

  /** Whether a field is static. */
  public static boolean isStatic(Field field) {
    return Modifier.isStatic(field.getModifiers());
  }

  /** Whether a field is not static. */
  public static boolean isInstanceField(Field field) {
    return !isStatic(field);
  }

  /** Whether a field is final. */
  public static boolean isFinal(Field field) {
    return Modifier.isFinal(field.getModifiers());
  }

  /** Whether a field is both static and final. */
  public static boolean isStaticFinal(Field field) {
    return isStatic(field) && isFinal(field);
  }

  /** Whether a field is transient. */
  public static boolean isTransient(Field field) {
    return Modifier.isTransient(field.getModifiers());
  }

  /** The opposite of {@link #isTransient}. */
  public static boolean isNotTransient(Field field) {
    return !isTransient(field);
  }

  /** Whether the compiler has added a field. */
  public static boolean isSynthetic(Field field) {
    return field.isSynthetic();
  }

  /** Whether a field has a primitive type. */
  public static boolean isPrimitive(Field field) {
    return field.getType().isPrimitive();
  }

  /** Whether a field holds an object or an array. */
  public static boolean isReference(Field field) {
    return !isPrimitive(field);
  }

  /** Whether a field is private. */
  public static boolean isPrivate(Field field) {
    return Modifier.isPrivate(field.getModifiers());
  }

  /** Whether a field is protected. */
  public static boolean isProtected(Field field) {
    return Modifier.isProtected(field.getModifiers());
  }

  /** Whether a field is public. */
  public static boolean isPublic(Field field) {
    return Modifier.isPublic(field.getModifiers());
  }

  /** Whether a field is visible just in its package. */
  public static boolean isDefaultVisible(Field field) {
    return !isPrivate(field) && !isProtected(field) && !isPublic(field);
  }

  /** A field's name, without its class. */
  public static String toFieldName(Field field) {
    return field.getName();
  }

  /** Such as {@code shop.Book#title}, which is how a mapping file names a field. */
  public static String deriveFieldIdentifier(Field field) {
    return toFullQualifiedFieldName(field.getDeclaringClass(), field.getName());
  }

  /** The same as {@link #deriveFieldIdentifier}, for a field that need not exist. */
  public static String toFullQualifiedFieldName(Class<?> type, String fieldName) {
    return type.getName() + FIELD_DELIMITER + fieldName;
  }

  /**
   * What comes before the {@code #}. Throws an {@link IllegalArgumentException} if there is none.
   */
  public static String getFieldIdentifierClassName(String identifier) {
    return identifier.substring(0, delimiterIn(identifier));
  }

  /**
   * What comes after the {@code #}. Throws an {@link IllegalArgumentException} if there is none.
   */
  public static String getFieldIdentifierFieldName(String identifier) {
    return identifier.substring(delimiterIn(identifier) + 1);
  }

  private static int delimiterIn(String identifier) {
    int index = identifier.lastIndexOf(FIELD_DELIMITER);
    if (index < 0) {
      throw new IllegalArgumentException("Expected class#field, but found \"" + identifier + "\"");
    }
    return index;
  }

  /** Refuses all but what {@link #isEnum} takes. */
  public static <T> Class<T> validateIsEnum(Class<T> type) {
    return validate(type, isEnum(type), "an enum");
  }

  /** Refuses all but interfaces. */
  public static <T> Class<T> validateInterfaceType(Class<T> type) {
    return validate(type, type.isInterface(), "an interface");
  }

  /** Refuses interfaces. */
  public static <T> Class<T> validateNonInterfaceType(Class<T> type) {
    return validate(type, !type.isInterface(), "no interface");
  }

  /** Refuses all but array types. */
  public static <T> Class<T> validateArrayType(Class<T> type) {
    return validate(type, type.isArray(), "an array type");
  }

  /** Refuses array types. */
  public static <T> Class<T> validateNonArrayType(Class<T> type) {
    return validate(type, !type.isArray(), "no array type");
  }

  /** Refuses all but primitive types and {@code void}. */
  public static <T> Class<T> validatePrimitiveType(Class<T> type) {
    return validate(type, type.isPrimitive(), "a primitive type");
  }

  /** Refuses primitive types and {@code void}. */
  public static <T> Class<T> validateNonPrimitiveType(Class<T> type) {
    return validate(type, !type.isPrimitive(), "no primitive type");
  }

  private static <T> Class<T> validate(Class<T> type, boolean fits, String expected) {
    if (!fits) {
      throw new IllegalArgumentException(
          "Expected " + expected + ", but found " + type.getTypeName());
    }
    return type;
  }
}
