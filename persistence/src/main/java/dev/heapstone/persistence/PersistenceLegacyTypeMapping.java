package dev.heapstone.persistence;

import java.util.List;
import java.util.Map;

/**
 * How a stored version of a class is going to be loaded. An enum's constants count as its fields.
 *
 * @param currentType empty if the class is deleted, or goes through a converter
 * @param keptFields the current name of each stored field that has one
 * @param droppedFields the stored fields whose values are not loaded
 * @param addedFields the current fields that are left zero or null
 */
public record PersistenceLegacyTypeMapping(
    String storedType,
    String currentType,
    Map<String, String> keptFields,
    List<String> droppedFields,
    List<String> addedFields) {}
