package dev.heapstone.storage.internal.salvage;

/**
 * One thing that a salvage has to tell.
 *
 * @param id the record that is affected, or 0
 */
public record Loss(Kind kind, long id, String message) {
  /** What has happened. */
  public enum Kind {
    /** A fault in a file. What it has cost, if anything, is told apart. */
    DAMAGE,
    /** Commits that a crash has cut short are left out. */
    TORN,
    /** More may be lost or outdated than can be told. */
    DOUBT,
    /** An entity, a type definition or the root is not in the copy. */
    LOST,
    /** The copy has an earlier state of an entity, or an earlier root. */
    OUTDATED,
    /** A reference to something lost has become null, or has left its collection. */
    CHANGED
  }
}
