package dev.heapstone.storage;

/** What a commit that has returned survives. */
public enum Durability {
  /** A power cut: each commit is synced to the disk before it returns. */
  FULL,

  /**
   * A killed process. Commits are synced about once a second, and after a power cut the storage
   * opens at an earlier whole commit.
   */
  RELAXED
}
