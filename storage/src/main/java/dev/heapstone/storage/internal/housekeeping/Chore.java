package dev.heapstone.storage.internal.housekeeping;

import org.jspecify.annotations.Nullable;

/**
 * Housekeeping that goes in rounds, and each round in short steps. One thread at a time uses it,
 * but any may ask for its {@link #lag}.
 */
abstract class Chore {
  /** One round. Closing it ends it where it is, and must not fail. */
  interface Round extends AutoCloseable {
    /** Returns about how many bytes it has read and written. */
    long step();

    boolean isDone();

    @Override
    void close();
  }

  private @Nullable Round round;
  private boolean requested;
  private long changesAtStart;

  /** A figure that grows with each commit that can make work for this. */
  abstract long changes();

  abstract Round newRound(boolean onRequest);

  /** Whether there is work even without a change. */
  abstract boolean hasLeftovers();

  /**
   * How far it is behind, not counting the last {@code recent} bytes of commits. From 1 it is
   * worked on without a pause, and from {@link Housekeeping#OVERDUE} by committers too.
   */
  abstract double lag(long recent);

  /** A round has ended, well or not. After a failure, only a further change must start the next. */
  abstract void ended(boolean failed);

  final boolean isDue() {
    return round != null || changes() != changesAtStart || hasLeftovers();
  }

  /**
   * Starts a round for the application, unless it has one to go on with. Returns false if that one
   * was finished in the background, and nothing has changed since it began.
   */
  final boolean request(boolean afresh) {
    if (!afresh && requested && (round != null || changes() == changesAtStart)) {
      requested = round != null;
    } else {
      begin(true);
    }
    return requested;
  }

  /** The application has learnt that its round is finished. */
  final void answered() {
    requested = false;
  }

  final boolean isRunning() {
    return round != null;
  }

  private Round begin(boolean onRequest) {
    abandon();
    changesAtStart = changes();
    requested = onRequest;
    round = newRound(onRequest);
    return round;
  }

  /** Takes one step, in a new round if there is none. A round that fails is never resumed. */
  final long step() {
    boolean failed = true;
    try {
      Round current = round != null ? round : begin(false);
      long bytes = current.step();
      failed = false;
      if (current.isDone()) {
        abandon();
        ended(false);
      }
      return bytes;
    } finally {
      if (failed) {
        abandon();
        requested = false;
        ended(true);
      }
    }
  }

  final void abandon() {
    if (round != null) {
      round.close();
      round = null;
    }
  }
}
