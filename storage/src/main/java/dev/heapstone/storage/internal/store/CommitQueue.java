package dev.heapstone.storage.internal.store;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Group commit. Whoever finds nobody writing writes for all who wait, so they share one sync. A
 * group succeeds or fails as a whole, and the next is prepared only when it has ended. Waiting
 * ignores interrupts, so each caller learns what became of its commit.
 *
 * <p>No {@code Error} may leave a caller waiting. So once a ticket is in the queue, handing the
 * turn on needs no heap: the tickets are their own linked list, and a monitor guards it, since a
 * {@code ReentrantLock} allocates when it has to wait. Nothing blocks under the monitor.
 */
final class CommitQueue {
  /** Where the commits go. */
  interface Writer {
    /** Writes the batches, in order, or throws and leaves none of them. */
    void write(List<RecordBatch> batches);

    /** Memory no longer agrees with the log, so no further commit may be taken. */
    void stop(Throwable cause);
  }

  private static final class Ticket {
    /** Null for a task. */
    final @Nullable Commit commit;

    final @Nullable Runnable task;
    final Thread thread = Thread.currentThread();
    @Nullable Ticket next;

    /** The one that was prepared before it, in the same group. */
    @Nullable Ticket previous;

    @Nullable Throwable failure;
    volatile boolean leads;
    volatile boolean done;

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
  private static final Consumer<Commit> SUCCEEDED = Commit::succeeded;
  private static final Consumer<Commit> FAILED = Commit::failed;

  static {
    // The first use of a class from here may load it, which takes heap.
    LockSupport.unpark(null);
  }

  private final Writer writer;

  // The tickets that have not ended. The thread of the oldest one has the turn to write.
  private @Nullable Ticket last;
  private volatile int tickets;
  private boolean closed;

  // How many were committing when the last group ended, and how long the next may wait for them.
  // Only the thread with the turn uses these.
  private int company;
  private long patienceNanos;

  CommitQueue(Writer writer) {
    this.writer = writer;
  }

  /** Returns false, and does nothing, if the queue is closed. */
  boolean commit(Commit commit) {
    LowMemory.checkStack();
    return await(new Ticket(commit, null), false);
  }

  /** The same for a task, which runs between two groups. */
  boolean runAlone(Runnable task) {
    LowMemory.checkStack();
    return await(new Ticket(null, task), false);
  }

  /** Takes no more commits, and waits for those that it has. */
  void close() {
    await(new Ticket(null, () -> {}), true);
  }

  private boolean await(Ticket ticket, boolean closes) {
    if (!enqueue(ticket, closes)) {
      return false;
    }
    boolean interrupted = false;
    while (!ticket.done && !ticket.leads) {
      LockSupport.park(this);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      ticket.thread.interrupt();
    }
    if (ticket.leads) {
      lead(ticket);
    }
    if (ticket.failure instanceof Error error) {
      throw error;
    } else if (ticket.failure != null) {
      // A new one for each caller, with its own stack.
      throw new StorageException(String.valueOf(ticket.failure.getMessage()), ticket.failure);
    }
    return true;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // written under the monitor
  private synchronized boolean enqueue(Ticket ticket, boolean closes) {
    if (closed && !closes) {
      return false;
    }
    closed = closes;
    if (last == null) {
      ticket.leads = true;
    } else {
      last.next = ticket;
    }
    last = ticket;
    tickets++;
    return true;
  }

  private void lead(Ticket leader) {
    Ticket end = leader;
    Throwable failure = null;
    long start = System.nanoTime();
    try {
      awaitCompany();
      end = endOfGroup(leader);
      start = System.nanoTime();
      if (leader.task != null) {
        leader.task.run();
      } else {
        write(leader, end);
      }
    } catch (Throwable e) {
      failure = e;
    }
    company = tickets;
    patienceNanos = Math.min(System.nanoTime() - start, LONGEST_PATIENCE_NANOS);
    finish(leader, end, failure);
  }

  /**
   * Threads that have just shared a write are about to come back. Without this they would fall into
   * two groups, each of which waits for the other's sync.
   */
  @SuppressWarnings(
      "ThreadPriorityCheck") // they need the processor, and parking takes longer than they do
  private void awaitCompany() {
    for (long start = System.nanoTime();
        tickets < company && System.nanoTime() - start < patienceNanos; ) {
      Thread.yield();
    }
  }

  private synchronized Ticket endOfGroup(Ticket leader) {
    Ticket end = leader;
    while (end.next != null && end.next.canFollow(leader)) {
      end.next.previous = end;
      end = end.next;
    }
    return end;
  }

  private static @Nullable Ticket after(Ticket ticket, Ticket end) {
    return ticket == end ? null : ticket.next;
  }

  private void write(Ticket leader, Ticket end) {
    Ticket prepared = null;
    try {
      List<RecordBatch> batches = new ArrayList<>();
      for (Ticket ticket = leader; ticket != null; ticket = after(ticket, end)) {
        prepared = ticket;
        batches.add(ticket.commit().prepare());
      }
      writer.write(batches);
    } catch (Throwable e) {
      for (; prepared != null; prepared = prepared.previous) {
        tell(prepared, FAILED);
      }
      throw e;
    }
    for (Ticket ticket = leader; ticket != null; ticket = after(ticket, end)) {
      tell(ticket, SUCCEEDED);
    }
  }

  private void tell(Ticket ticket, Consumer<Commit> outcome) {
    try {
      LowMemory.retry(ticket.commit(), outcome);
    } catch (RuntimeException | Error e) {
      writer.stop(e);
      throw e;
    }
  }

  /** Ends a group, and hands the turn on. */
  private void finish(Ticket leader, Ticket end, @Nullable Throwable failure) {
    Ticket successor = dequeue(leader, end);
    for (Ticket ticket = leader; ticket != null; ticket = after(ticket, end)) {
      ticket.failure = failure;
      ticket.done = true;
      if (ticket != leader) {
        LockSupport.unpark(ticket.thread);
      }
    }
    if (successor != null) {
      successor.leads = true;
      LockSupport.unpark(successor.thread);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // written under the monitor
  private synchronized @Nullable Ticket dequeue(Ticket leader, Ticket end) {
    for (Ticket ticket = leader; ticket != null; ticket = after(ticket, end)) {
      tickets--;
    }
    last = end.next == null ? null : last;
    return end.next;
  }
}
