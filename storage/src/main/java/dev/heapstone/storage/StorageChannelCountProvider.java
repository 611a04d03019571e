package dev.heapstone.storage;

/** How many channels share the writing of a large commit. It may differ from start to start. */
public final class StorageChannelCountProvider {
  private static final int MOST = 1024;

  private final int count;

  StorageChannelCountProvider(int count) {
    if (count < 1 || count > MOST) {
      throw new IllegalArgumentException(
          "The channel count must be from 1 to " + MOST + ", but is " + count);
    }
    this.count = count;
  }

  /** From 1 to 1,024. */
  public int getChannelCount() {
    return count;
  }
}
