package dev.heapstone.storage.internal.log;

/** Hears how far long work has come, in any unit. It may throw, which ends the work. */
public interface Progress {
  Progress NONE = (done, total) -> {};

  void report(long done, long total);
}
