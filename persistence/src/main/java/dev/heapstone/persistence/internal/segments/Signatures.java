package dev.heapstone.persistence.internal.segments;

import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The classes on which the places of a tree's keys depend, each with a digest of how it was when
 * they were put there.
 */
final class Signatures {
  static final FieldDefinition FIELD = FieldDefinition.builtIn("keyClasses", String.class);

  /** A class's digest today, or null if the class cannot change. */
  private final Function<Class<?>, @Nullable String> digests;

  private Set<String> all = new LinkedHashSet<>();

  /** The classes whose digest of today is among them. */
  private Set<Class<?>> signed = new HashSet<>();

  /** See {@link #renewAtNextChange}. */
  private volatile @Nullable Set<Class<?>> checked;

  Signatures(Function<Class<?>, @Nullable String> digests) {
    this.digests = digests;
  }

  void sign(Class<?> type) {
    if (!signed.contains(type)) {
      String digest = digests.apply(type);
      if (digest != null) {
        all.add(type.getName() + ":" + digest);
      }
      signed.add(type);
    }
  }

  void clear() {
    checked = null;
    signed.clear();
    all.clear();
  }

  boolean hasDigest(String digest) {
    return all.stream().anyMatch(signature -> signature.endsWith(":" + digest));
  }

  /**
   * The classes, if each is still there and has its stored digest; else null.
   *
   * @param formerDigests a class's digest as release 0.1.0 made it, which counts too
   */
  @Nullable Set<Class<?>> unchangedClasses(
      LazyOwner storage, Function<Class<?>, String> formerDigests) {
    Set<Class<?>> classes = new LinkedHashSet<>();
    for (String signature : all) {
      int colon = signature.indexOf(':');
      Class<?> type = colon < 0 ? null : storage.findClass(signature.substring(0, colon));
      String digest = signature.substring(colon + 1);
      if (type == null
          || type.isInterface()
          || type.isPrimitive()
          || !(digest.equals(digests.apply(type)) || digest.equals(formerDigests.apply(type)))) {
        return null;
      }
      classes.add(type);
    }
    return classes;
  }

  /**
   * Notes that all keys are in their right places, and depend on these classes. The signatures stay
   * until {@link #renew}, since reading must not change a collection.
   */
  void renewAtNextChange(Set<Class<?>> classes) {
    checked = classes;
  }

  /** The keys' places are in doubt again. */
  void cancelRenewal() {
    checked = null;
  }

  /**
   * Call it at each change, and before {@link #sign}, which it would undo. Returns whether it has
   * replaced the signatures.
   */
  boolean renew() {
    Set<Class<?>> classes = checked;
    if (classes == null) {
      return false;
    }
    Signatures fresh = new Signatures(digests);
    classes.forEach(fresh::sign);
    all = fresh.all;
    signed = fresh.signed;
    checked = null;
    return true;
  }

  void restore(StoredFields state) {
    // Within a cycle, a long string may be null at first.
    String stored = Objects.requireNonNullElse(state.get(FIELD.name()), "");
    clear();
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
