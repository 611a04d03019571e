package dev.heapstone.storage.embedded.combined;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.embedded.combined.Fault.Source;
import dev.heapstone.storage.embedded.combined.Oracle.Write;
import java.util.Collection;
import java.util.Map;
import java.util.function.Function;

/** Makes a program's calls to the engine, any of which may fail, and deals with the failures. */
final class Calls {
  private final Program p;

  /** The fault that the step may still meet, or has met. Most steps have none. */
  private Fault fault;

  /** The writes of a failed commit whose outcome only a restart can tell, or null. */
  private Map<Thing, Write> inDoubt;

  Calls(Program p) {
    this.p = p;
  }

  void beginStep(Fault faultOrNull) {
    fault = faultOrNull;
  }

  void endStep() {
    if (hasMetFault()) {
      recover();
    }
    fault = null;
  }

  /** Makes a call to the engine, in which the step's fault may strike. Returns if it succeeded. */
  boolean attempt(Runnable call) {
    return failureOf(call) == null;
  }

  private Throwable failureOf(Runnable call) {
    if (fault == null || hasMetFault()) {
      call.run();
      return null;
    }
    Throwable failure = fault.during(call);
    if (hasMetFault()) {
      p.log("  meets %s, and %s", fault, failure == null ? "succeeds" : "throws " + failure);
      p.count(fault.struckIn());
    }
    return failure;
  }

  /**
   * Attempts a call that commits these writes, and tells the oracle. Returns if it has. A commit
   * that fails must be on the disk whole or not at all.
   */
  boolean commit(Map<Thing, Write> writes, Runnable call) {
    Throwable failure = failureOf(call);
    if (failure != null && fault.struckIn() != Source.COMMIT_LISTENER) {
      p.count(Event.COMMIT_FAILED);
      String message = String.valueOf(failure.getMessage());
      if (message.contains("did not happen") || message.contains("Nothing was imported")) {
        return false;
      }
      if (message.contains("Restart")
          || !takesCommits()
          || !diskIsAsExpected()
          || writes.keySet().stream().anyMatch(this::cannotBeStored)) {
        inDoubt = Map.copyOf(writes);
      }
      return false;
    }
    p.oracle.commit(writes);
    return true;
  }

  /**
   * For after a call has failed that was to fill objects with these states. Each object must be as
   * it was, or be filled whole, or else the storage must refuse to store it.
   */
  void checkNoneIsHalfFilled(Collection<Thing> things, Function<Thing, State> filled) {
    for (Thing thing : things) {
      if (p.instances.has(thing) && !holds(thing, p.oracle::now) && !holds(thing, filled)) {
        assertThat(cannotBeStored(thing)).as("the half filled %s is refused", thing).isTrue();
      }
    }
  }

  private boolean holds(Thing thing, Function<Thing, State> states) {
    Comparison trial = new Comparison(p.instances.copy(), states, false);
    return Comparison.matches(() -> trial.checkContent(thing, p.instances.get(thing)));
  }

  private boolean cannotBeStored(Thing thing) {
    if (!p.instances.has(thing) || !p.oracle.isStored(thing)) {
      return false;
    }
    Storer trial = p.storage.createStorer();
    Throwable refusal = catchThrowable(() -> trial.store(p.instances.get(thing)));
    trial.clear();
    return refusal != null;
  }

  boolean hasMetFault() {
    return fault != null && fault.struckIn() != null;
  }

  /** Goes on after a fault as an application would: it restarts only if it has to. */
  private void recover() {
    if (inDoubt == null && takesCommits()) {
      p.checkDisk();
      return;
    }
    p.log("shutdown(), to recover");
    p.storage.shutdown();
    if (inDoubt != null && !diskIsAsExpected()) {
      p.oracle.commit(inDoubt);
    } else if (inDoubt != null) {
      // It may have changed what the root does not reach, and an import could bring that back.
      p.exports.clear();
    }
    inDoubt = null;
    Restarts.startNewManager(p);
  }

  private boolean diskIsAsExpected() {
    return Comparison.matches(p::checkDisk);
  }

  private boolean takesCommits() {
    try {
      p.storage.store(new Object());
      return true;
    } catch (RuntimeException refusal) {
      assertThat(refusal).message().containsIgnoringCase("restart");
      return false;
    }
  }
}
