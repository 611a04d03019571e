package dev.heapstone.persistence;

import java.util.Set;

/**
 * The types that a storage's commits had defined when this was taken. Its {@code toString()} lists
 * them with their fields.
 */
public interface PersistenceTypeDictionary {
  /** The names of the types, sorted. A class goes by {@link Class#getName()}. */
  Set<String> typeNames();
}
