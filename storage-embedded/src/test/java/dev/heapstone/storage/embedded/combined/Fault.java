package dev.heapstone.storage.embedded.combined;

import java.util.Random;

/** One failure from inside the engine, which strikes after a random number of chances. */
final class Fault {
  enum Source {
    KEY,
    RECORD_CONSTRUCTOR,
    HANDLER,
    COMMIT_LISTENER,
    DISK
  }

  /** The simulated disk uses the same words. */
  private static final String MESSAGE = "simulated failure";

  /** Static, because the engine creates the objects that ask for it. */
  private static Fault armed;

  private final boolean isForDisk;

  /** Null stands for an {@code IOException}, which the simulated disk throws itself. */
  private final Throwable thrown;

  private int chancesLeft;
  private Source struckIn;

  Fault(Random random) {
    isForDisk = random.nextInt(3) == 0;
    chancesLeft = random.nextInt(1 << random.nextInt(6));
    thrown =
        switch (random.nextInt(isForDisk ? 6 : 3)) {
          case 0 -> new IllegalStateException(MESSAGE);
          case 1 -> new OutOfMemoryError(MESSAGE);
          case 2 -> new StackOverflowError(MESSAGE);
          default -> null;
        };
  }

  /** Throws if the armed fault is due. Returns true if the disk is to throw instead. */
  static boolean mayStrike(Source source) {
    Fault fault = armed;
    if (fault == null || fault.isForDisk != (source == Source.DISK) || fault.chancesLeft-- != 0) {
      return false;
    }
    fault.struckIn = source;
    if (fault.thrown instanceof RuntimeException exception) {
      throw exception;
    } else if (fault.thrown instanceof Error error) {
      throw error;
    }
    return true;
  }

  /** Runs a call with this fault armed. Returns what the call threw because of it, or null. */
  Throwable during(Runnable call) {
    armed = this;
    try {
      call.run();
      return null;
    } catch (RuntimeException | VirtualMachineError e) {
      if (struckIn == null) {
        throw e;
      }
      return e;
    } finally {
      armed = null;
    }
  }

  static boolean isCauseOf(Throwable failure) {
    return failure != null
        && (MESSAGE.equals(failure.getMessage()) || isCauseOf(failure.getCause()));
  }

  /** Where it has struck, or null. */
  Source struckIn() {
    return struckIn;
  }

  @Override
  public String toString() {
    return (thrown == null ? "IOException" : thrown.getClass().getSimpleName()) + " in " + struckIn;
  }
}
