package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.lang.reflect.Field;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A key's hash that is the same in every JVM, unless the key brings a {@code hashCode} of its own.
 * It is part of the file format. Nothing is mixed, so keys that count up stay in one segment. It
 * recurses as deep as the key's {@code equals} does.
 */
final class LastingHash {
  /** With a small factor, pairs of small numbers would share their hashes by the hundred. */
  private static final int FACTOR = 1_000_003;

  final int value;

  /** The classes in the key on which the hash depends. */
  final List<KeyClass> classes = new ArrayList<>(0);

  /** Whether the hash is sure to last only for as long as the key stays in memory. */
  boolean needsKeyInMemory;

  private final @Nullable LazyOwner storage;
  private final boolean isMember;

  /**
   * @param storage whose ids stand for identities; without one the JVM's identity hashes do
   * @param isMember false for a key that is only looked for
   */
  LastingHash(@Nullable Object key, @Nullable LazyOwner storage, boolean isMember) {
    this.storage = storage;
    this.isMember = isMember;
    value = of(key);
  }

  boolean hasIdentities() {
    return classes.stream().anyMatch(type -> type.way == KeyClass.Way.IDENTITY);
  }

  private int of(@Nullable Object key) {
    if (key == null) {
      return 0;
    } else if (key instanceof String || key instanceof Integer || key instanceof Long) {
      return key.hashCode();
    }
    KeyClass type = KeyClass.of(key.getClass());
    KeyClass.Way way = type.wayOf(key);
    if (way != KeyClass.Way.VALUE && way != KeyClass.Way.CONTENT && !classes.contains(type)) {
      classes.add(type);
    }
    return switch (way) {
      case VALUE -> ofValue(key);
      case CONTENT -> ofContent(key);
      case ENUM -> ((Enum<?>) key).name().hashCode();
      case RECORD -> ofRecord(key, type);
      case IDENTITY ->
          storage == null
              ? System.identityHashCode(key)
              : Long.hashCode(storage.lastingId(key, isMember));
      case OWN_HASH_CODE, CONTENT_OR_OWN -> {
        int own = key.hashCode();
        needsKeyInMemory |= isMember && type.mayHashIdentities(key, own);
        yield own;
      }
    };
  }

  private static int ofValue(Object value) {
    if (value instanceof Double || value instanceof Float) {
      return value.hashCode();
    }
    // Only its instant outlasts a change of a zone's rules.
    Object lasting = value instanceof ZonedDateTime zoned ? zoned.toInstant() : value;
    ByteSink bytes = new ByteSink(32);
    Values.write(requireNonNull(ValueKind.of(lasting.getClass())), lasting, bytes);
    return Arrays.hashCode(bytes.toArray());
  }

  private int ofContent(Object key) {
    if (key instanceof Optional<?> optional) {
      return of(optional.orElse(null));
    } else if (key instanceof Map.Entry<?, ?> entry) {
      return FACTOR * of(entry.getKey()) + of(entry.getValue());
    }
    int hash = 0;
    for (Object element : key instanceof Map<?, ?> map ? map.entrySet() : (Collection<?>) key) {
      hash = (key instanceof List<?> ? FACTOR * hash : hash) + of(element);
    }
    return hash;
  }

  private int ofRecord(Object key, KeyClass type) {
    int hash = 0;
    for (Field component : type.components()) {
      hash = FACTOR * hash + of(XReflect.getFieldValue(component, key));
    }
    return hash;
  }
}
