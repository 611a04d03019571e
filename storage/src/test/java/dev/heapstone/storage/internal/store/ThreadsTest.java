package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.internal.threads.Threads;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.store.ProbedDisk.Call;
import dev.heapstone.storage.internal.store.ProbedDisk.Op;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ThreadsTest extends StoreFixture {
  private final Semaphore gate = new Semaphore(0);
  private final List<Thread> threads = new ArrayList<>();
  private final List<FutureTask<Boolean>> tasks = new ArrayList<>();

  @BeforeEach
  void openWithOneCommit() {
    open();
    commit(1, 1, 10);
  }

  @Test
  void commitsThatWaitShareOneSync() throws Exception {
    holdACommitInItsSync();
    for (int id = 3; id < 8; id++) {
      startWaiting(committing(id));
    }
    assertThat(read(List.of(2L, 3L))).isEmpty();
    disk.calls.clear();
    finishTasks();
    assertThat(disk.calls).map(Call::op).containsExactly(Op.WRITE, Op.SYNC);
    assertHoldsModelForGood();
  }

  @Test
  void aFailedWriteFailsItsWholeGroup() throws Exception {
    holdACommitInItsSync();
    List<MapCommit> group = List.of(new MapCommit(records(3, 1, 9)), new MapCommit(Map.of()));
    for (MapCommit commit : group) {
      startWaiting(
          () ->
              assertThatThrownBy(() -> store.commit(commit))
                  .hasMessageContaining("did not happen"));
    }
    disk.fail(Call::needsSpace);
    finishTasks();
    assertThat(group).allMatch(commit -> commit.events.equals(List.of("prepared", "failed")));
    disk.heal();
    assertHoldsModelForGood();
  }

  @Test
  void aCommitThatReadsTheStoreSeesAllBeforeIt() throws Exception {
    Map<Long, ByteBuffer> seen = new TreeMap<>();
    MapCommit reading =
        new MapCommit(Map.of()) {
          @Override
          public boolean readsStore() {
            return true;
          }

          @Override
          public RecordBatch prepare() {
            seen.putAll(read(List.of(1L, 2L, 3L)));
            return super.prepare();
          }
        };
    holdACommitInItsSync();
    startWaiting(committing(3));
    startWaiting(() -> store.commit(reading));
    finishTasks();
    assertThat(seen).isEqualTo(model);
  }

  @Test
  void closeWaitsForTheCommitsThatItHas() throws Exception {
    holdACommitInItsSync();
    startWaiting(committing(3));
    startWaiting(store::close);
    assertThatThrownBy(() -> commit(4, 1, 10)).hasMessageContaining("is shut down");
    finishTasks();
    open();
    assertHoldsModel();
  }

  @Test
  void aSecondCloseAlsoReturnsOnlyWhenTheFolderIsFree() throws Exception {
    holdACommitInItsSync();
    startWaiting(store::close);
    startWaiting(store::close);
    assertThat(tasks).noneMatch(FutureTask::isDone);
    finishTasks();
    open();
    assertHoldsModel();
  }

  @Test
  void anInterruptWhileWritingOrWaitingHarmsNobodyAndIsKept() throws Exception {
    holdACommitInItsSync();
    startWaiting(committing(3));
    threads.forEach(Thread::interrupt);
    assertThat(finishTasks()).containsExactly(true, true);
    assertHoldsModelForGood();
  }

  @Test
  void anInterruptDuringAReadHarmsNobodyAndIsKept() {
    disk.probe(call -> Thread.currentThread().interrupt());
    Map<Long, ByteBuffer> found = read(model.keySet());
    disk.heal();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(found).isEqualTo(model);
    assertHoldsModel();
  }

  @Test
  void anInterruptedThreadCanDoEverythingOnTheRealDisk() {
    close();
    channels = 3;
    largestFile = TINY_FILES;
    Thread.currentThread().interrupt();
    try {
      for (int start = 0; start < 2; start++) {
        store = FileStore.open(configuration(folder), new RealDisk());
        commit(1, 70, 100);
        assertHoldsModel();
        close();
      }
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(folder.resolve("manifest-4")).exists();
  }

  @ParameterizedTest
  @EnumSource
  void writersReadTheirOwnCommitsBesideCheckpoints(Durability mode) throws Exception {
    channels = 2;
    cachedPages = 2;
    largestFile = 16 * TINY_FILES;
    durability = mode;
    open();
    for (int writer = 1; writer <= 4; writer++) {
      List<Map<Long, ByteBuffer>> commits = new ArrayList<>();
      for (int i = 0; i < 200; i++) {
        commits.add(records(writer * 2 * PAGE + random.nextInt(PAGE), 20, 30));
        model.putAll(commits.get(i));
      }
      start(() -> commits.forEach(this::commitAndReadBack));
    }
    while (!tasks.stream().allMatch(FutureTask::isDone)) {
      store.checkpoint();
    }
    finishTasks();
    assertHoldsModelForGood();
  }

  private void commitAndReadBack(Map<Long, ByteBuffer> records) {
    store.commit(new MapCommit(records));
    assertThat(read(records.keySet())).isEqualTo(records);
  }

  @AfterEach
  void endThreads() {
    gate.release();
    threads.forEach(Threads::join);
  }

  private Runnable committing(long id) {
    Map<Long, ByteBuffer> records = records(id, 1, 10);
    model.putAll(records);
    return () -> store.commit(new MapCommit(records));
  }

  /** The commit goes on when the gate is released. */
  private void holdACommitInItsSync() {
    disk.probe(
        call -> {
          if (call.op() == Op.SYNC) {
            disk.heal();
            gate.acquireUninterruptibly();
          }
        });
    startWaiting(committing(2));
  }

  private Thread start(Runnable action) {
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              action.run();
              return Thread.interrupted();
            });
    Thread thread = new Thread(task);
    tasks.add(task);
    threads.add(thread);
    thread.start();
    return thread;
  }

  /** Returns once the action is parked. All others are, so no passing contention can park it. */
  private void startWaiting(Runnable action) {
    Thread thread = start(action);
    while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
      Thread.onSpinWait();
    }
  }

  /** Opens the gate, and returns for each task whether it ended with its thread interrupted. */
  private List<Boolean> finishTasks() throws Exception {
    gate.release();
    List<Boolean> interrupted = new ArrayList<>();
    for (FutureTask<Boolean> task : tasks) {
      interrupted.add(task.get());
    }
    return interrupted;
  }
}
