package dev.heapstone.persistence.internal.segments;

import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * The classes on which the places of a tree's keys depend, each with a digest of how it was when
 * they were put there.
 */
final class Signatures {
  static final FieldDefinition FIELD = FieldDefinition.builtIn("keyClasses", String.class);

  private final Set<String> all = new LinkedHashSet<>();

  void add(Class<?> type, String digest) {
    all.add(type.getName() + ":" + digest);
  }

  void clear() {
    all.clear();
  }

  boolean hasDigest(String digest) {
    return all.stream().anyMatch(signature -> signature.endsWith(":" + digest));
  }

  /** Whether each class is still there, and passes a test with its stored digest. */
  boolean allHold(LazyOwner storage, BiPredicate<Class<?>, String> test) {
    for (String signature : all) {
      int colon = signature.indexOf(':');
      Class<?> type = colon < 0 ? null : storage.findClass(signature.substring(0, colon));
      if (type == null
          || type.isInterface()
          || type.isPrimitive()
          || !test.test(type, signature.substring(colon + 1))) {
        return false;
      }
    }
    return true;
  }

  void restore(StoredFields state) {
    // Within a cycle, a long string may be null at first.
    String stored = Objects.requireNonNullElse(state.get(FIELD.name()), "");
    all.clear();
    Stream.of(stored.split(" ", -1)).filter(signature -> !signature.isEmpty()).forEach(all::add);
  }

  static String digest(Stream<?> parts) {
    CRC32C crc = new CRC32C();
    parts.forEach(part -> crc.update((part + "\n").getBytes(StandardCharsets.UTF_8)));
    return Long.toHexString(crc.getValue());
  }

  /** As it is stored. */
  @Override
  public String toString() {
    return String.join(" ", all);
  }
}
