package dev.heapstone.storage;

/** How much time housekeeping takes in the background. It takes more when commits outrun it. */
public final class StorageHousekeepingController {
  private final long intervalMs;
  private final long budgetNs;

  StorageHousekeepingController(long intervalMs, long budgetNs) {
    if (intervalMs < 1 || budgetNs < 0) {
      throw new IllegalArgumentException(
          "The housekeeping interval must be at least 1 ms and its time budget at least 0 ns, but"
              + " they are "
              + intervalMs
              + " and "
              + budgetNs);
    }
    this.intervalMs = intervalMs;
    this.budgetNs = budgetNs;
  }

  /** How often it gets its budget. */
  public long housekeepingIntervalMs() {
    return intervalMs;
  }

  /** The time for each interval. */
  public long housekeepingTimeBudgetNs() {
    return budgetNs;
  }
}
