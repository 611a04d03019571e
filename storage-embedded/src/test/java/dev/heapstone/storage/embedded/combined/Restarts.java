package dev.heapstone.storage.embedded.combined;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.storage.embedded.SimulatedMachine;

/** Operations on the storage as a whole, which change nothing that is stored. */
final class Restarts {
  private Restarts() {}

  /** Counts as an effect if it has freed a record or a file. */
  static boolean keepHouse(Program p) {
    long before = p.storage.createStorageStatistics().totalDataLength();
    if (p.oneIn(2)) {
      p.log("issueFullGarbageCollection(), issueFullFileCheck()");
      if (p.calls.attempt(p.storage::issueFullGarbageCollection)) {
        p.calls.attempt(p.storage::issueFullFileCheck);
      }
    } else {
      int steps = 1 + p.random.nextInt(10);
      p.log("%d steps in the background", steps);
      p.calls.attempt(() -> stepInBackground(p, steps));
    }
    return p.storage.createStorageStatistics().totalDataLength() < before;
  }

  /** A step throws what the background thread would log, also a failure of an earlier step. */
  private static void stepInBackground(Program p, int steps) {
    try {
      for (int i = 0; i < steps; i++) {
        SimulatedMachine.stepInBackground(p.storage);
      }
    } catch (RuntimeException | VirtualMachineError e) {
      if (!Fault.isCauseOf(e)) {
        throw e;
      }
    }
  }

  /** It "puts the objects in memory back to their stored state", and outdates the storers. */
  static boolean withSameManager(Program p) {
    p.log("shutdown(), start()");
    boolean hadChanges = !p.oracle.changes().isEmpty();
    p.storage.shutdown();
    if (!p.calls.attempt(p.storage::start)) {
      // "After a failed start, the given root may be partly filled."
      startNewManager(p);
      return false;
    }
    p.oracle.reload(p.oracle.memory.keySet());
    p.memory.checkCell("The manager", p.root, p.storage.root());
    for (OpenStorer open : p.storers) {
      if (!open.writes.isEmpty()) {
        assertThatThrownBy(open.storer::commit).isInstanceOf(PersistenceException.class);
      }
      open.storer.clear();
      open.clear();
    }
    return hadChanges;
  }

  static boolean withNewManager(Program p) {
    SimulatedMachine next = p.oneIn(2) ? p.machine.afterPowerCut() : p.machine;
    p.log(next == p.machine ? "shutdown()" : "the power is cut");
    p.storage.shutdown();
    if (next != p.machine) {
      // The manual does not promise that an export is durable.
      p.exports.clear();
    }
    p.machine = next;
    startNewManager(p);
    return true;
  }

  static void startNewManager(Program p) {
    Object given = p.oneIn(3) ? new Classes.Plain(0) : null;
    p.log("start a new manager%s", given == null ? "" : " with a root to fill");
    p.storage = p.newManager();
    p.storage.setRoot(given);
    if (!p.calls.attempt(p.storage::start)) {
      p.storage.start();
    }
    meetNewRoot(p);
  }

  /** Drops all objects and storers of the manager before. */
  static void meetNewRoot(Program p) {
    p.storers.clear();
    p.instances.clear();
    p.oracle.leaveMemory(p.oracle.memory.keySet());
    p.memory.checkCell("The manager", p.root, p.storage.root());
  }
}
