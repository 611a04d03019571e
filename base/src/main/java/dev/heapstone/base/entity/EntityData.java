package dev.heapstone.base.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * For generated code: the values of an entity at one time. Two states are equal if they are of one
 * interface and have equal values. Entities among those are equal only to themselves.
 */
public abstract class EntityData implements Entity {
  /** Set while a state is being described, as entities can refer to each other. */
  private static final ThreadLocal<Boolean> DESCRIBING = new ThreadLocal<>();

  /** For generated classes. */
  protected EntityData() {}

  /** Shows each property's name and value. */
  protected abstract void forEachStoredProperty(BiConsumer<String, @Nullable Object> action);

  /** A copy, for which each value is passed through {@link #take}. */
  protected abstract EntityData withStoredProperties(Map<String, @Nullable Object> changes);

  /** Removes a property's new value from the changes, or returns the present one if it has none. */
  @SuppressWarnings({"unchecked", "NullAway"}) // the updater's method has the property's type
  protected static <V extends @Nullable Object> V take(
      Map<String, @Nullable Object> changes, String name, V present) {
    return changes.containsKey(name) ? (V) changes.remove(name) : present;
  }

  /** The changes may come from the updater of a superinterface, so they need not fit. */
  static EntityData changed(EntityData data, Map<String, @Nullable Object> changes) {
    Map<String, @Nullable Object> left = new HashMap<>(changes);
    EntityData changed;
    try {
      changed = data.withStoredProperties(left);
    } catch (ClassCastException e) {
      throw new IllegalArgumentException(
          nameOf(data)
              + " has a narrower type for one of "
              + changes.keySet()
              + " than the new value: "
              + e.getMessage(),
          e);
    }
    if (!left.isEmpty()) {
      throw new IllegalArgumentException(
          nameOf(data)
              + " computes "
              + left.keySet()
              + " in a default method, so that cannot be set.");
    }
    return changed;
  }

  private static String nameOf(EntityData data) {
    return data.getClass().getInterfaces()[0].getSimpleName();
  }

  static String describe(Entity subject, EntityData data) {
    if (DESCRIBING.get() != null) {
      return nameOf(data) + "@" + Integer.toHexString(System.identityHashCode(subject));
    }
    DESCRIBING.set(true);
    try {
      StringJoiner text = new StringJoiner(", ", nameOf(data) + "[", "]");
      data.forEachStoredProperty(
          (name, value) -> {
            String inBrackets = Arrays.deepToString(new Object[] {value});
            text.add(name + "=" + inBrackets.substring(1, inBrackets.length() - 1));
          });
      return text.toString();
    } finally {
      DESCRIBING.remove();
    }
  }

  private Object[] values() {
    List<@Nullable Object> values = new ArrayList<>();
    forEachStoredProperty((name, value) -> values.add(value));
    return values.toArray();
  }

  @Override
  @SuppressWarnings("EqualsGetClass") // all subclasses are final
  public final boolean equals(@Nullable Object other) {
    return other != null
        && other.getClass() == getClass()
        && Arrays.deepEquals(values(), ((EntityData) other).values());
  }

  @Override
  public final int hashCode() {
    return Arrays.deepHashCode(values());
  }

  /** As in {@code Person[name=Ada, partner=Person@1b6d3586]}. */
  @Override
  public final String toString() {
    return describe(this, this);
  }
}
