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

  private enum Request {
    NONE,
    RUNNING,
    FINISHED
  }

  private @Nullable Round round;
  private Request request = Request.NONE;
  private boolean hasFailed;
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
   * was finished in the background.
   */
  final boolean request(boolean afresh) {
    if (afresh || request == Request.NONE) {
      begin(true);
      request = Request.RUNNING;
    }
    return request == Request.RUNNING;
  }

  /** Whether the application's round is finished. It is told so once. */
  final boolean answer() {
    boolean finished = request == Request.FINISHED;
    request = finished ? Request.NONE : request;
    return finished;
  }

  /** Whether the last round to end has failed. */
  final boolean hasFailed() {
    return hasFailed;
  }

  final boolean isRunning() {
    return round != null;
  }

  private Round begin(boolean onRequest) {
    abandon();
    changesAtStart = changes();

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
        end(false);
      }
      return bytes;
    } finally {
      if (failed) {
        end(true);
      }
    }
  }

  private void end(boolean failed) {
    abandon();
    hasFailed = failed;
    if (request == Request.RUNNING) {
      request = failed ? Request.NONE : Request.FINISHED;
    }
    ended(failed);
  }

  final void abandon() {
    if (round != null) {
      round.close();
      round = null;
    }
  }
}
