package dev.heapstone.storage.internal.transfer;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.PersistenceTypeDictionary;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.log.History;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.store.Reading;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * A storage at one commit, as far as an export must tell of it.
 *
 * @param roots the entity of each that has one
 * @param definitions by type number
 */
public record Origin(
    UUID storageId,
    History.Position commit,
    long highestId,
    Map<Root, Long> roots,
    NavigableMap<Integer, TypeDefinition> definitions)
    implements PersistenceTypeDictionary {
  private static final int LONGEST_NAME = 200;

  public static Origin of(FileStore store) {
    store.checkOpen();
    try (Snapshot snapshot = store.index().snapshot()) {
      return of(store, snapshot);
    }
  }

  public static Origin of(FileStore store, Snapshot snapshot) {
    Reading reading = new Reading(snapshot, store.reader(), 1 << 20);
    long[] catalog =
        Arrays.stream(snapshot.pageNumbers())
            .filter(page -> page < 0)
            .flatMap(page -> Arrays.stream(snapshot.idsIn(page)))
            .toArray();
    try {
      return new Origin(
          store.folder().storageId(),
          snapshot.state().position(),
          snapshot.state().highestId(),
          Root.readAll(reading),
          Catalog.readDefinitions(catalog, reading));
    } catch (MalformedException e) {
      throw new StorageException(
          "The catalog of " + store.folder().path() + " is malformed: " + e.getMessage(), e);
    }
  }

  /** The one that {@code typeDictionary()} has returned. */
  public static Origin from(PersistenceTypeDictionary dictionary) {
    if (dictionary instanceof Origin origin) {
      return origin;
    }
    throw new IllegalArgumentException("The dictionary must be a storage's typeDictionary().");
  }

  public TypeDefinition definition(int number) {
    TypeDefinition definition = definitions.get(number);
    if (definition == null) {
      throw new MalformedException("type " + number + " has no definition");
    }
    return definition;
  }

  /**
   * A name for each type's file, which any file system takes and which never changes. The later
   * versions of a class get -2, -3 and so on.
   */
  public Map<Integer, String> fileNames() {
    Map<Integer, String> names = new TreeMap<>();
    Map<String, Integer> taken = new HashMap<>();
    definitions.forEach(
        (number, definition) -> {
          String name = sourceName(definition.name()).replaceAll("[^\\w.$\\[\\]]", "_");
          name = name.substring(Math.max(0, name.length() - LONGEST_NAME));
          int version = taken.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum);
          names.put(number, version == 1 ? name : name + "-" + version);
        });
    return names;
  }

  /**
   * The types that a file may be named after, newest first. A name that an export gives means one
   * version of a class, and a shorter one means all.
   */
  public List<Integer> typesOfFile(Path file) {
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    List<Integer> found = new ArrayList<>();
    for (Map.Entry<Integer, String> type : fileNames().entrySet()) {
      if (type.getValue().equalsIgnoreCase(name)) {
        return List.of(type.getKey());
      }
      if (isCalled(type.getValue(), name)
          || isCalled(type.getValue().replaceFirst("-\\d+$", ""), name)) {
        found.add(0, type.getKey());
      }
    }
    return found;
  }

  /** With {@code int[]} for {@code [I}. */
  public static String sourceName(String type) {
    int depth = type.lastIndexOf('[') + 1;
    if (!type.startsWith("[") || depth == type.length()) {
      return type;
    }
    String element =
        switch (type.charAt(depth)) {
          case 'Z' -> "boolean";
          case 'B' -> "byte";
          case 'S' -> "short";
          case 'C' -> "char";
          case 'I' -> "int";
          case 'J' -> "long";
          case 'F' -> "float";
          case 'D' -> "double";
          default -> type.substring(depth + 1).replace(";", "");
        };
    return element + "[]".repeat(depth);
  }

  /** Whether a type goes by a name: its own or, in any case, the end of that. */
  public static boolean isCalled(String type, String name) {
    String full = sourceName(type).toLowerCase(Locale.ROOT);
    String wanted = name.toLowerCase(Locale.ROOT);
    return type.equals(name)
        || full.equals(wanted)
        || full.endsWith("." + wanted)
        || full.endsWith("$" + wanted);
  }

  @Override
  public Set<String> typeNames() {
    Set<String> names = new TreeSet<>();
    definitions.values().forEach(definition -> names.add(definition.name()));
    return Collections.unmodifiableSet(names);
  }

  @Override
  public String toString() {
    return definitions.values().stream()
        .map(TypeDefinition::toString)
        .collect(Collectors.joining("\n"));
  }
}
