package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.embedded.SimulatedDisk.Fate;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import java.util.function.BooleanSupplier;

/** One run of a seeded {@link Application} under faults. Whatever it throws names the seed. */
final class CrashRun {
  enum Fault {
    ONE_CALL(1),
    SEVERAL_CALLS(3),
    FULL_DISK(0),
    /** For a while, the process can open no file, or only as many as it has open. */
    NO_DESCRIPTOR(0);

    private final int failingCalls;

    Fault(int failingCalls) {
      this.failingCalls = failingCalls;
    }
  }

  private final long seed;
  private final Fate fate;
  private final BooleanSupplier isWorthCrashing;
  private final Application application;
  private final SimulatedDisk disk;
  private final CrashCheck check;
  private int calls;

  CrashRun(long seed) {
    this(seed, BackupModel.Mode.NONE);
  }

  CrashRun(long seed, BackupModel.Mode backups) {
    this(seed, backups, op -> Outcome.DONE, () -> true);
  }

  CrashRun(long seed, BackupModel.Mode backups, Fate fate, BooleanSupplier isWorthCrashing) {
    this.seed = seed;
    this.fate = fate;
    this.isWorthCrashing = isWorthCrashing;
    application = new Application(seed, backups);
    disk = application.disk;
    check = new CrashCheck(application, seed, fate);
  }

  /**
   * Returns the number of crashes. One before a read would leave the same as one before the next
   * change.
   */
  long crashBeforeEachChange(int steps) {
    disk.fate =
        op -> {
          if (op.changes()) {
            crash();
          }
          return fate.of(op);
        };
    naming(
        "",
        () -> {
          for (int step = 0; step < steps; step++) {
            application.step();
          }
          application.stop();
          crash();
        });
    return check.crashes;
  }

  /**
   * Fails the disk at one call, and goes on with crashes. Returns false if the steps make no such
   * call.
   */
  boolean failAt(int call, Fault fault, int steps) {
    application.mayFail = () -> calls > call;
    disk.fate =
        op -> {
          int since = calls++ - call;
          if (since == 0 && fault == Fault.FULL_DISK) {
            disk.capacity = disk.bytes() + call % 100;
          }
          if (since == 0 && fault == Fault.NO_DESCRIPTOR) {
            disk.descriptorLimit = (call + seed) % 2 == 0 ? 0 : disk.openFiles;
          }
          return since >= 0 && since < fault.failingCalls ? Outcome.FAILED : fate.of(op);
        };
    naming(
        ", " + fault + " at call " + call,
        () -> {
          for (int step = 0; step < steps && calls <= call; step++) {
            application.step();
          }
          for (int step = 0; step < 12 && calls > call; step++) {
            if (step % 6 == 0) {
              crash();
            }
            disk.capacity = step < 6 ? disk.capacity : Long.MAX_VALUE;
            disk.descriptorLimit = step < 6 ? disk.descriptorLimit : Integer.MAX_VALUE;
            if (fault == Fault.NO_DESCRIPTOR && step == 6) {
              application.mayFail = () -> false;
            }
            application.step();
            if (fault == Fault.NO_DESCRIPTOR) {
              application.checkIsUnharmed();
            }
          }
          disk.fate = fate;
          disk.descriptorLimit = Integer.MAX_VALUE;
          application.restartForGood();
        });
    return calls > call;
  }

  private void crash() {
    if (isWorthCrashing.getAsBoolean()) {
      check.crashNow();
    }
  }

  private void naming(String fault, Runnable run) {
    try {
      run.run();
      assertThat(disk.openFiles).isZero();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("seed " + seed + fault + ": " + e.getMessage(), e);
    }
  }
}
