package dev.heapstone.storage.internal.store;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.StorageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Group commit. Whoever finds nobody writing writes for all who wait, so they share one sync. A
 * group succeeds or fails as a whole, and the next is prepared only when it has ended. Waiting
 * ignores interrupts, so each caller learns what became of its commit.
 */
final class CommitQueue {
  /** Writes the batches, in order, or throws and leaves none of them. */
  interface Writer {
    void write(List<RecordBatch> batches);
  }

  private static final class Ticket {
    /** Null for a task. */
    final @Nullable Commit commit;

    final @Nullable Runnable task;
    boolean done;
    @Nullable Throwable failure;

    Ticket(@Nullable Commit commit, @Nullable Runnable task) {
      this.commit = commit;
      this.task = task;
    }

    Commit commit() {
      return requireNonNull(commit);
    }

    boolean canFollow(Ticket first) {
      return first.commit != null && commit != null && !commit.readsStore();
    }
  }

  private static final long LONGEST_PATIENCE_NANOS = 500_000;

  private final Writer writer;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition groupEnded = lock.newCondition();
  private final Deque<Ticket> waiting = new ArrayDeque<>();
  private boolean writing;
  private boolean closed;

  // How many were committing when the last group ended, and how long the next may wait for them.
  private int company;
  private long patienceNanos;

  CommitQueue(Writer writer) {
    this.writer = writer;
  }

  /** Returns false, and does nothing, if the queue is closed. */
  boolean commit(Commit commit) {
    return await(new Ticket(commit, null));
  }

  /** The same for a task, which runs between two groups, on any of the threads that wait. */
  boolean runAlone(Runnable task) {
    return await(new Ticket(null, task));
  }

  private boolean await(Ticket ticket) {
    lock.lock();
    try {
      if (closed) {
        return false;
      }
      waiting.add(ticket);
      while (!ticket.done) {
        if (writing) {
          groupEnded.awaitUninterruptibly();
        } else {
          lead();
        }
      }
    } finally {
      lock.unlock();
    }
    if (ticket.failure instanceof Error error) {
      throw error;
    } else if (ticket.failure != null) {
      // A new one for each caller, with its own stack.
      throw new StorageException(String.valueOf(ticket.failure.getMessage()), ticket.failure);
    }
    return true;
  }

  /**
   * Threads that have just shared a write are about to come back. Without this they would fall into
   * two groups, each of which waits for the other's sync.
   */
  @SuppressWarnings(
      "ThreadPriorityCheck") // they need the processor, and parking takes longer than they do
  private void awaitCompany() {
    writing = true;
    for (long start = System.nanoTime();
        waiting.size() < company && System.nanoTime() - start < patienceNanos; ) {
      lock.unlock();
      Thread.yield();
      lock.lock();
    }
    writing = false;
  }

  private void lead() {
    if (waiting.size() < company) {
      awaitCompany();
    }
    List<Ticket> group = new ArrayList<>(waiting.size());
    do {
      group.add(waiting.removeFirst());
    } while (!waiting.isEmpty() && waiting.getFirst().canFollow(group.get(0)));
    writing = true;
    lock.unlock();
    Throwable failure = null;
    long start = System.nanoTime();
    try {
      Runnable task = group.get(0).task;
      if (task != null) {
        task.run();
      } else {
        write(group);
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      lock.lock();
      for (int i = 0; i < group.size(); i++) {
        group.get(i).failure = failure;
        group.get(i).done = true;
      }
      company = group.size() + waiting.size();
      patienceNanos = Math.min(System.nanoTime() - start, LONGEST_PATIENCE_NANOS);
      writing = false;
      groupEnded.signalAll();
    }
  }

  private void write(List<Ticket> group) {
    List<RecordBatch> batches = new ArrayList<>(group.size());
    int prepared = 0;
    try {
      while (prepared < group.size()) {
        batches.add(group.get(prepared++).commit().prepare());
      }
      writer.write(batches);
    } catch (RuntimeException | Error e) {
      while (prepared > 0) {
        group.get(--prepared).commit().failed();
      }
      throw e;
    }
    for (Ticket ticket : group) {
      ticket.commit().succeeded();
    }
  }

  /** Takes no more commits, and waits for those that it has. */
  void close() {
    lock.lock();
    try {
      closed = true;
      while (writing || !waiting.isEmpty()) {
        groupEnded.awaitUninterruptibly();
      }
    } finally {
      lock.unlock();
    }
  }
}
