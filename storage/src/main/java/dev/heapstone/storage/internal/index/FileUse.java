package dev.heapstone.storage.internal.index;

import dev.heapstone.storage.internal.log.DataFile;

/** A data file, with the number and the bytes of its live records. */
public record FileUse(DataFile file, long records, long bytes) {}
