package dev.heapstone.persistence.internal.changes;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.persistence.PersistenceRefactoringMappingProvider;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The application's rules for changed classes. Immutable. */
public final class Rules implements PersistenceRefactoringMappingProvider {
  public static final Rules NONE = new Rules(Map.of(), Set.of(), List.of());

  private record Converter(
      String className,
      Predicate<Map<String, String>> version,
      Function<StoredFields, ?> function) {}

  /** From an old class or member to its current name, which is empty if it is deleted. */
  private final Map<String, String> successors;

  private final Set<String> newMembers;
  private final List<Converter> converters;

  private Rules(
      Map<String, String> successors, Set<String> newMembers, List<Converter> converters) {
    this.successors = successors;
    this.newMembers = newMembers;
    this.converters = converters;
  }

  /** A copy that {@link #add} may change until it is handed out. */
  Rules copy() {
    return new Rules(
        new HashMap<>(successors), new HashSet<>(newMembers), new ArrayList<>(converters));
  }

  @Override
  public Rules map(String old, String current) {
    Rules rules = copy();
    rules.add(old, current);
    return rules;
  }

  void add(String old, String current) {
    checkName(old);
    checkName(current);
    if (old.isEmpty()
        ? !current.contains("#")
        : !current.isEmpty() && old.contains("#") != current.contains("#")) {
      throw new IllegalArgumentException(
          "a rule maps a class to a class or a field to a field, but this has \""
              + old
              + "\" and \""
              + current
              + "\"");
    }
    if (old.isEmpty()) {
      newMembers.add(current);
    } else if (!old.equals(current)) {
      for (String next = current; next != null; next = successors.get(next)) {
        if (next.equals(old)) {
          throw new IllegalArgumentException(
              "the rules for " + old + " lead in a circle. Swap names with a converter");
        }
      }
      String before = successors.putIfAbsent(old, current);
      if (before != null && !before.equals(current)) {
        throw new IllegalArgumentException(
            old + " is already " + (before.isEmpty() ? "deleted" : "mapped to " + before));
      }
    }
  }

  private static void checkName(String name) {
    if (!name.isEmpty() && !isName(name)) {
      throw new IllegalArgumentException(
          "\""
              + Text.forMessage(name)
              + "\" is neither a class, such as a.Shop, nor a field, such as a.Shop#name");
    }
  }

  static boolean isName(String name) {
    String[] halves = name.split("#", 2);
    return Arrays.stream(halves[0].split("\\.", -1)).allMatch(Rules::isIdentifier)
        && (halves.length == 1 || isIdentifier(halves[1]));
  }

  public static boolean isIdentifier(String name) {
    return !name.isEmpty()
        && Character.isJavaIdentifierStart(name.codePointAt(0))
        && name.codePoints()
            .allMatch(
                c -> Character.isJavaIdentifierPart(c) && !Character.isIdentifierIgnorable(c));
  }

  @Override
  public Rules convert(
      String className,
      Predicate<Map<String, String>> version,
      Function<StoredFields, ?> converter) {
    checkName(className);
    Rules rules = copy();
    rules.converters.add(
        new Converter(
            className, requireNonNull(version, "version"), requireNonNull(converter, "converter")));
    return rules;
  }

  /** A stored class's name today, which is empty if it is deleted. Arrays follow their elements. */
  public String className(String stored) {
    int element = stored.indexOf("[L") + 2;
    if (element > 1) {
      String name = className(stored.substring(element, stored.length() - 1));
      return name.isEmpty() ? "" : stored.substring(0, element) + name + ";";
    }
    String name = stored;
    for (String next = name; next != null; next = successors.get(next)) {
      name = next;
    }
    return name;
  }

  /** The next name of a member of one of these classes: empty if deleted, null without a rule. */
  @Nullable String successor(String member, Collection<String> classes) {
    String found = null;
    for (Map.Entry<String, String> rule : successors.entrySet()) {
      if (names(rule.getKey(), member, classes)) {
        String name = rule.getValue().substring(rule.getValue().indexOf('#') + 1);
        if (found != null && !found.equals(name)) {
          throw new IllegalStateException(
              "the rules for " + rule.getKey() + " contradict each other");
        }
        found = name.equals(member) ? found : name;
      }
    }
    return found;
  }

  /** All the names that the rules give a member, in their order. */
  List<String> laterNames(String member, Collection<String> classes) {
    List<String> names = new ArrayList<>();
    for (String name = successor(member, classes);
        name != null && !names.contains(name);
        name = successor(name, classes)) {
      names.add(name);
    }
    return names;
  }

  boolean isNew(String member, Collection<String> classes) {
    return newMembers.stream().anyMatch(rule -> names(rule, member, classes));
  }

  /** A rule may call a class by any name that it has had. */
  private boolean names(String rule, String member, Collection<String> classes) {
    return rule.endsWith("#" + member)
        && classes.contains(className(rule.substring(0, rule.indexOf('#'))));
  }

  public @Nullable Function<StoredFields, ?> converterFor(TypeDefinition stored) {
    for (Converter converter : converters) {
      if (converter.className().equals(stored.name())
          && converter.version().test(typesByName(stored))) {
        return converter.function();
      }
    }
    return null;
  }

  private static Map<String, String> typesByName(TypeDefinition stored) {
    Map<String, String> types = new LinkedHashMap<>();
    for (int i = 0; i < stored.fields().size(); i++) {
      types.put(stored.label(i), stored.fields().get(i).typeName());
    }
    stored.constants().forEach(constant -> types.put(constant, stored.name()));
    return types;
  }
}
