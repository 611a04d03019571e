package dev.heapstone.storage.internal.disk;

import java.io.IOException;

/**
 * A file could not be opened because the process has too many open. Nothing is wrong with the file,
 * so this must never be taken for damage.
 */
public final class NoDescriptorException extends IOException {
  private static final long serialVersionUID = 1;

  public NoDescriptorException(String message) {
    super(message + ". Close some files, or raise the limit with ulimit -n");
  }

  /** Other messages quote this, and the name of the class would tell their readers nothing. */
  @Override
  @SuppressWarnings("OverrideThrowableToString")
  public String toString() {
    return String.valueOf(getMessage());
  }
}
