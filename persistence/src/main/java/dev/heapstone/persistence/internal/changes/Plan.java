package dev.heapstone.persistence.internal.changes;

import dev.heapstone.persistence.PersistenceLegacyTypeMapping;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Which stored field goes to which current one. Fields are paired by name or by a rule, and never
 * by a guess.
 *
 * <p>Rules outlive the change that they were written for, so none can discard a field that the
 * class still has with the same type: that would lose what later versions have stored.
 */
public final class Plan {
  final TypeDefinition stored;
  final TypeDefinition current;

  /** For each current field, the stored one, or -1. */
  final int[] sources;

  final Rules rules;

  /** The stored fields that are dropped although no rule says so. */
  private final List<Integer> unexplained = new ArrayList<>();

  /** Throws {@link IllegalStateException} if a value would be lost or misplaced. */
  public Plan(TypeDefinition stored, TypeDefinition current, Rules rules) {
    this.stored = stored;
    this.current = current;
    this.rules = rules;
    if (!kinds(stored.columns()).equals(kinds(current.columns()))
        || stored.isSerialForm() != current.isSerialForm()) {
      throw new IllegalStateException(
          "it was stored as " + stored + ", and is now " + current + ". Add a converter.");
    }
    sources = new int[current.fields().size()];
    Arrays.fill(sources, -1);
    for (int from = 0; from < stored.fields().size(); from++) {
      int to = target(from);
      if (to >= 0 && sources[to] >= 0) {
        throw new IllegalStateException(
            "both "
                + stored.label(sources[to])
                + " and "
                + stored.label(from)
                + " would become "
                + name(current, to)
                + ". Add a rule for one of them.");
      } else if (to >= 0) {
        sources[to] = from;
      }
    }
  }

  private static List<FieldKind> kinds(List<FieldDefinition> columns) {
    return columns.stream().map(FieldDefinition::kind).toList();
  }

  private int target(int from) {
    FieldDefinition field = stored.fields().get(from);
    int namesake = namesake(field);
    String name = rules.successor(field.name(), classesOf(stored, from));
    if (name == null) {
      if (namesake >= 0
          && !hasSameType(field, namesake)
          && rules.isNew(field.name(), classesOf(current, namesake))) {
        namesake = -1;
      }
      if (namesake < 0) {
        unexplained.add(from);
      }
      return namesake;
    }
    if (name.isEmpty()) {
      return namesake >= 0 && hasSameType(field, namesake) ? namesake : -1;
    }
    // A version with both names is from after the rename, when the old name was used again.
    List<String> later = rules.laterNames(field.name(), classesOf(stored, from));
    return namesake >= 0 && later.stream().anyMatch(next -> !named(stored, next).isEmpty())
        ? namesake
        : renamed(field, later, from);
  }

  private int renamed(FieldDefinition field, List<String> later, int from) {
    for (String name : later) {
      if (name.isEmpty() || !named(current, name).isEmpty()) {
        return name.isEmpty()
            ? -1
            : namesake(new FieldDefinition(field.owner(), name, field.typeName()));
      }
    }
    throw new IllegalStateException(
        "a rule renames "
            + name(stored, from)
            + " to "
            + later.get(0)
            + ", but "
            + current.name()
            + " has no such field.");
  }

  /** The current field of that name in the same class, else the one that has moved, else -1. */
  private int namesake(FieldDefinition field) {
    List<Integer> moved = new ArrayList<>();
    for (int to : named(current, field.name())) {
      String owner = current.fields().get(to).owner();
      if (owner.equals(rules.className(field.owner()))) {
        return to;
      }
      if (named(stored, field.name()).stream()
          .noneMatch(other -> owner.equals(rules.className(stored.fields().get(other).owner())))) {
        moved.add(to);
      }
    }
    if (moved.size() > 1) {
      throw new IllegalStateException(
          "its field "
              + field.name()
              + " could have moved to more than one class. Add a converter.");
    }
    return moved.isEmpty() ? -1 : moved.get(0);
  }

  private static List<Integer> named(TypeDefinition type, String name) {
    return IntStream.range(0, type.fields().size())
        .filter(i -> type.fields().get(i).name().equals(name))
        .boxed()
        .toList();
  }

  /** A rule names a field by its declaring class or, unless it is hidden, by the object's class. */
  private List<String> classesOf(TypeDefinition type, int index) {
    FieldDefinition field = type.fields().get(index);
    String owner = rules.className(field.owner());
    return type.label(index).equals(field.name()) ? List.of(owner, current.name()) : List.of(owner);
  }

  boolean hasSameType(FieldDefinition field, int to) {
    return rules.className(field.typeName()).equals(current.fields().get(to).typeName());
  }

  static String name(TypeDefinition type, int index) {
    FieldDefinition field = type.fields().get(index);
    return (field.owner().isEmpty() ? type.name() : field.owner()) + "#" + field.name();
  }

  /** A stored enum constant's name today: empty if it is deleted, null if it is missing. */
  public static @Nullable String constant(
      String name, TypeDefinition stored, TypeDefinition current, Rules rules) {
    List<String> later = rules.laterNames(name, List.of(current.name()));
    String renamed =
        later.stream()
            .filter(next -> next.isEmpty() || current.constants().contains(next))
            .findFirst()
            .orElse(null);
    // As for fields, a version with both names is from after the rename.
    boolean isOverruled =
        renamed == null
            || renamed.isEmpty()
            || later.stream().anyMatch(stored.constants()::contains);
    return isOverruled && current.constants().contains(name) ? name : renamed;
  }

  public PersistenceLegacyTypeMapping describe() {
    Map<String, String> kept = new LinkedHashMap<>();
    List<String> dropped = new ArrayList<>();
    List<String> added = new ArrayList<>(current.constants());
    for (String constant : stored.constants()) {
      String name = constant(constant, stored, current, rules);
      if (name == null || name.isEmpty()) {
        dropped.add(constant);
      } else {
        kept.put(constant, name);
        added.remove(name);
      }
    }
    if (stored.constants().isEmpty()) {
      IntStream.range(0, stored.fields().size()).mapToObj(stored::label).forEach(dropped::add);
      for (int to = 0; to < sources.length; to++) {
        if (sources[to] < 0) {
          added.add(current.label(to));
        } else {
          kept.put(stored.label(sources[to]), current.label(to));
          dropped.remove(stored.label(sources[to]));
        }
      }
    }
    return new PersistenceLegacyTypeMapping(stored.name(), current.name(), kept, dropped, added);
  }

  /** Warns of each field that is dropped without a rule, unless its name is in {@code warned}. */
  public void warnOfDroppedFields(Set<String> warned) {
    for (int from : unexplained) {
      String name = name(stored, from);
      if (warned.add(name)) {
        LoggerFactory.getLogger(Plan.class)
            .warn(
                "The stored field {} is gone, and its values are lost as their objects are stored"
                    + " again.{} To confirm the loss, add the mapping line \"{};\"",
                name,
                renameHints(from),
                name);
      }
    }
  }

  private String renameHints(int from) {
    StringBuilder hints = new StringBuilder();
    for (int to = 0; to < sources.length; to++) {
      FieldDefinition added = current.fields().get(to);
      FieldDefinition dropped = stored.fields().get(from);
      if (sources[to] < 0
          && !rules.isNew(added.name(), classesOf(current, to))
          && (hasSameType(dropped, to) || isSpeltAlike(added.name(), dropped.name()))) {
        hints
            .append(" If it is now ")
            .append(added.name())
            .append(", add the mapping line \"")
            .append(name(stored, from))
            .append(';')
            .append(name(current, to))
            .append("\".");
      }
    }
    return hints.toString();
  }

  private static boolean isSpeltAlike(String a, String b) {
    String one = a.toLowerCase(Locale.ROOT);
    String other = b.toLowerCase(Locale.ROOT);
    return one.contains(other) || other.contains(one);
  }
}
