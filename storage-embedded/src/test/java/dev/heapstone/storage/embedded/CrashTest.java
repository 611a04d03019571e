package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.heapstone.storage.embedded.CrashRun.Fault;
import dev.heapstone.storage.embedded.SimulatedDisk.Fate;
import dev.heapstone.storage.embedded.SimulatedDisk.Op;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import dev.heapstone.storage.internal.disk.Directories;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The model test. {@code -Dseed} picks the first seed, and {@code -Dcrashes} how long it runs. */
class CrashTest {
  private static final int STEPS = 100;
  private static final long FIRST_SEED = Long.getLong("seed", 0);
  private static final long CRASHES = Long.getLong("crashes", 5_000);

  @Test
  void aCrashAtAnyCallLeavesAWholeCommitAndLosesNoDurableOne() {
    long crashes = 0;
    for (long seed = FIRST_SEED; crashes < CRASHES; seed++) {
      crashes += new CrashRun(seed).crashBeforeEachChange(STEPS);
    }
  }

  /** Even seeds are fully durable, and odd ones relaxed. */
  @ParameterizedTest
  @EnumSource
  void soDoesAFailureAtAnyCall(Fault fault) {
    long first = FIRST_SEED + 1000L * fault.name().length();
    for (long seed = first; seed < first + 2 + CRASHES / 50_000; seed++) {
      int call = 0;
      while (new CrashRun(seed).failAt(call, fault, STEPS / 3)) {
        call++;
      }
      assertThat(call).isGreaterThan(30);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FULL", "CONTINUOUS"})
  void aCrashAtAnyCallLeavesABackupThatStartsAndCanBeContinued(BackupModel.Mode backups) {
    long crashes = 0;
    for (long seed = FIRST_SEED + 100L * backups.name().length(); crashes < CRASHES / 5; seed++) {
      crashes += new CrashRun(seed, backups).crashBeforeEachChange(STEPS);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "FULL, ONE_CALL",
    "FULL, FULL_DISK",
    "CONTINUOUS, SEVERAL_CALLS",
    "FULL, NO_DESCRIPTOR"
  })
  void aBackupOutlivesAFailureAtAnyCall(BackupModel.Mode backups, Fault fault) {
    long first = FIRST_SEED + 1000L * fault.name().length();
    for (long seed = first; seed < first + 1 + CRASHES / 100_000; seed++) {
      int call = 0;
      while (new CrashRun(seed, backups).failAt(call, fault, STEPS / 4)) {
        call++;
      }
      assertThat(call).isGreaterThan(30);
    }
  }

  /** Each call in the engine that syncs a file or a directory, or asks a channel or the log to. */
  static Stream<String> syncCalls() {
    Set<String> syncs =
        Set.of(
            "DiskFile.sync",
            "DiskDirectory.sync",
            "Disk.syncDirectory",
            "FusedDisk.syncDirectory",
            "Channel.sync",
            "PageFile.sync",
            "LogWriter.flush");
    return new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.heapstone.storage.internal")
            .stream()
            .filter(
                type ->
                    !type.getPackageName().endsWith(".disk")
                        || type.isEquivalentTo(Directories.class))
            .flatMap(type -> type.getMethodCallsFromSelf().stream())
            .filter(
                call ->
                    syncs.contains(call.getTargetOwner().getSimpleName() + "." + call.getName()))
            .map(call -> call.getOriginOwner().getSimpleName() + ".java:" + call.getLineNumber())
            .sorted();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("syncCalls")
  @Tag("long")
  void withoutAnyOneSyncTheseTestsFail(String line) {
    for (long seed = 1; seed <= 200; seed++) {
      for (Consumer<Omission> run :
          line.matches("(Backup|FileCopies).*") ? backupRuns(seed) : runs(seed)) {
        Omission omission = new Omission(line, Outcome.LEFT_OUT, Integer.MAX_VALUE);
        if (catchThrowable(() -> run.accept(omission)) != null) {
          // With the sync, the same run gets past that point.
          run.accept(new Omission(line, Outcome.DONE, omission.asked));
          return;
        }
      }
    }
    throw new AssertionError("No run fails without the sync at " + line);
  }

  private static List<Consumer<Omission>> backupRuns(long seed) {
    return List.of(
        omission ->
            new CrashRun(seed, BackupModel.Mode.FULL, omission, omission::isWanted)
                .crashBeforeEachChange(STEPS / 3));
  }

  private static List<Consumer<Omission>> runs(long seed) {
    List<Consumer<Omission>> runs = new ArrayList<>();
    runs.add(
        omission ->
            new CrashRun(seed, BackupModel.Mode.NONE, omission, omission::isWanted)
                .crashBeforeEachChange(4));
    runs.add(
        omission ->
            new CrashRun(seed, BackupModel.Mode.NONE, omission, omission::isRecent)
                .crashBeforeEachChange(STEPS));
    IntStream.iterate((int) seed, call -> call < 300, call -> call + 13)
        .forEach(
            call ->
                runs.add(
                    omission ->
                        new CrashRun(seed, BackupModel.Mode.NONE, omission, omission::isRecent)
                            .failAt(call, Fault.ONE_CALL, STEPS)));
    return runs;
  }

  /** Leaves out the syncs that one line of the engine asks for. */
  private static final class Omission implements Fate {
    private final String line;
    private final Outcome outcome;
    private final int mostCrashes;
    private int crashesLeft;
    int asked;

    Omission(String line, Outcome outcome, int mostCrashes) {
      this.mostCrashes = mostCrashes;
      this.line = line;
      this.outcome = outcome;
    }

    @Override
    public Outcome of(Op op) {
      if ((op == Op.SYNC || op == Op.SYNC_DIRECTORY)
          && StackWalker.getInstance()
              .walk(
                  frames ->
                      frames
                          .limit(12)
                          .anyMatch(
                              frame ->
                                  line.equals(
                                      frame.getFileName() + ":" + frame.getLineNumber())))) {
        crashesLeft = 12;
        return outcome;
      }
      return Outcome.DONE;
    }

    /** Crashing only then finds the harm sooner. */
    boolean isRecent() {
      return isWanted() && crashesLeft-- > 0;
    }

    boolean isWanted() {
      return asked++ < mostCrashes;
    }
  }
}
