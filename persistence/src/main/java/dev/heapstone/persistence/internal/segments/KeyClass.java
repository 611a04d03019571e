package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.reflection.ClassCode;
import dev.heapstone.base.internal.reflection.RecordCode;
import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.classes.Containers;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.format.Values;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the instances of a class are hashed as keys, or as parts of keys. */
final class KeyClass {
  enum Way {
    VALUE,
    /** A list, set, map, entry or optional, whose equality the JDK defines by its content. */
    CONTENT,
    /** One of those with an {@code equals} of its own, which may or may not keep to that. */
    CONTENT_OR_OWN,
    ENUM,
    /** A record whose {@code equals} is the compiler's. */
    RECORD,
    IDENTITY,
    OWN_HASH_CODE
  }

  static final String BY_ID = "identity";
  static final String UNKNOWN = "hashCode";

  private static final ClassValue<KeyClass> ALL =
      new ClassValue<>() {
        @Override
        protected KeyClass computeValue(Class<?> type) {
          return XReflect.isSubEnum(type)
              ? get(requireNonNull(type.getSuperclass()))
              : new KeyClass(type);
        }
      };

  final Class<?> type;
  final Way way;

  /** Its stored fields, or null if they cannot be read. */
  private final @Nullable List<Field> fields;

  private @Nullable Constructor<?> blank;
  private @Nullable String digest;

  private KeyClass(Class<?> type) {
    this.type = type;
    fields = Reflection.isPlatform(type) || type.isEnum() ? null : openFields(type);
    way = wayOf(type, fields != null);
  }

  static KeyClass of(Class<?> type) {
    return ALL.get(type);
  }

  private static @Nullable List<Field> openFields(Class<?> type) {
    List<Field> fields = Reflection.instanceFields(type);
    fields.removeIf(XReflect::isTransient);
    return fields.stream().allMatch(Reflection::open) ? fields : null;
  }

  private static Way wayOf(Class<?> type, boolean isOpen) {
    if (ValueKind.of(type) != null) {
      return Way.VALUE;
    } else if (type.isEnum()) {
      return Way.ENUM;
    } else if (type.isRecord() && isOpen && RecordCode.hasImplicitEquals(type)) {
      return Way.RECORD;
    }
    Class<?> declaring = declaringHashCode(type);
    if (declaring == Object.class) {
      return Way.IDENTITY;
    } else if (!XReflect.isOfAnyType(
        type, List.class, Set.class, Map.class, Map.Entry.class, Optional.class)) {
      return Way.OWN_HASH_CODE;
    }
    return Reflection.isPlatform(declaring) ? Way.CONTENT : Way.CONTENT_OR_OWN;
  }

  private static Class<?> declaringHashCode(Class<?> type) {
    try {
      return type.getMethod("hashCode").getDeclaringClass();
    } catch (NoSuchMethodException e) {
      throw new LinkageError("every class has hashCode", e);
    }
  }

  /** The way for one instance, which is never {@link Way#CONTENT_OR_OWN}. */
  Way wayOf(Object key) {
    if (way != Way.CONTENT_OR_OWN) {
      return way;
    }
    Object plain =
        key instanceof Map.Entry<?, ?> entry
            ? new AbstractMap.SimpleEntry<>(entry)
            : Containers.plainCopy(key);
    return key.equals(plain) && key.hashCode() == plain.hashCode()
        ? Way.CONTENT
        : Way.OWN_HASH_CODE;
  }

  List<Field> components() {
    return requireNonNull(fields);
  }

  /** All that its hashes depend on, as far as that can be told; else {@link #UNKNOWN}. */
  String digest() {
    String known = digest != null ? digest : makeDigest();
    digest = known;
    return known;
  }

  private String makeDigest() {
    return switch (way) {
      case VALUE, CONTENT -> "";
      case ENUM ->
          Signatures.digest(
              Stream.of(type.getEnumConstants()).map(one -> ((Enum<?>) one).name()).sorted());
      case RECORD -> recordDigest(() -> ClassCode.digest(type));
      case IDENTITY -> BY_ID;
      case OWN_HASH_CODE, CONTENT_OR_OWN -> UNKNOWN;
    };
  }

  /**
   * The digest that release 0.1.0 has stored, which changes with any byte of a record's class file.
   */
  String formerDigest() {
    return way == Way.RECORD
        ? recordDigest(() -> Arrays.hashCode(RecordCode.classFile(type)))
        : digest();
  }

  /** A constructor that has changed may now make other keys of the same stored components. */
  private String recordDigest(LongSupplier code) {
    Class<?>[] parameters = components().stream().map(Field::getType).toArray(Class<?>[]::new);
    long constructor = RecordCode.onlyAssigns(type, parameters) ? 0 : code.getAsLong();
    return Signatures.digest(Stream.concat(components().stream(), Stream.of(constructor)));
  }

  /**
   * Whether an instance's own hash can differ once it is loaded again within this JVM: it may
   * include the identity of an object that is loaded with it. It cannot if a copy without any other
   * object has the same hash.
   */
  boolean mayHashIdentities(Object key, int hash) {
    if (fields == null) {
      return !Reflection.isPlatform(type);
    }
    try {
      blank = blank != null || type.isRecord() ? blank : Reflection.blankConstructor(type);
      Object bare = blank == null ? null : blank.newInstance();
      for (Field field : fields) {
        Object part = field.get(key);
        boolean isValue = part == null || Values.isValue(part);
        if (bare != null) {
          field.set(bare, isValue ? part : copyOfPrimitives(requireNonNull(part)));
        } else if (!isValue) {
          return true;
        }
      }
      return bare != null && bare.hashCode() != hash;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return true;
    }
  }

  private static @Nullable Object copyOfPrimitives(Object part) {
    if (!part.getClass().isArray() || part instanceof Object[]) {
      return null;
    }
    Object copy = Array.newInstance(part.getClass().componentType(), Array.getLength(part));
    System.arraycopy(part, 0, copy, 0, Array.getLength(part));
    return copy;
  }
}
