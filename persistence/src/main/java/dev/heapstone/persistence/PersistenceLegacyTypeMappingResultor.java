package dev.heapstone.persistence;

/** Has the last word on changed classes. */
@FunctionalInterface
public interface PersistenceLegacyTypeMappingResultor {
  /**
   * Asked at the start for each stored version of a class that differs from the current one, before
   * any object is loaded or stored.
   *
   * @return false to make the start fail
   */
  boolean accepts(PersistenceLegacyTypeMapping mapping);
}
