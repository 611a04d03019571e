package dev.heapstone.storage.embedded;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.RealDisk;

/**
 * What a test replaces.
 *
 * @param hasThread without the background thread, nothing happens but in the caller's calls
 */
record Surroundings(Disk disk, boolean hasThread) {
  static Surroundings real() {
    return new Surroundings(new RealDisk(), true);
  }
}
