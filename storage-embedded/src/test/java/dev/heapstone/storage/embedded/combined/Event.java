package dev.heapstone.storage.embedded.combined;

/** Situations that the programs must get into, although no single operation stands for them. */
enum Event {
  COMMIT_FAILED,
  LAZY_EDIT_FAILED,
  LATE_COMMIT_OVERTAKEN,
  SKIPPED_OBJECT_MET,
  STORED_PART_REWRITTEN,
  UNSTORED_CHANGE_LEFT_MEMORY,
  CHANGED_LAZY_COLLECTION_KEPT
}
