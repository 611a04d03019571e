package dev.heapstone.cli;

import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.records.Holdings;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.housekeeping.Housekeeping;
import dev.heapstone.storage.internal.inspection.Statistics;
import dev.heapstone.storage.internal.inspection.Verifier;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Origin;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "compact",
    description = "Free what the root does not reach, and give the space back.",
    footerHeading = Heapstone.EXAMPLES,
    footer = "  heapstone compact storage")
final class CompactCommand extends StorageCommand {
  /** Stricter than a running storage's, as nobody waits for the disk. */
  private static final double USE_RATIO = 0.95;

  @Option(names = "--force", description = "Change it even if it is a backup.")
  boolean force;

  @Override
  int run(Terminal terminal) throws IOException {
    checkMayChange(force);
    StorageDataFileEvaluator usual = Storage.DataFileEvaluator();
    StorageConfiguration configuration =
        configuration()
            .setDataFileEvaluator(
                Storage.DataFileEvaluator(
                    usual.fileMinimumSize(), usual.fileMaximumSize(), USE_RATIO, true))
            .createConfiguration();
    try (FileStore store = FileStore.open(configuration, new RealDisk());
        Housekeeping housekeeping =
            new Housekeeping(store, new NothingHeld(store), configuration)) {
      if (!Origin.of(store).roots().containsKey(Root.APPLICATION)
          && !Statistics.byType(store).isEmpty()) {
        throw new StorageException(
            "The storage has no root, so all but its caches would be freed.");
      }
      List<StorageFinding> findings = Verifier.verify(store, terminal.progress("Verifying"));
      if (!VerifyCommand.areInGaps(findings)) {
        throw new StorageException("The storage is damaged. 'heapstone verify' tells where.");
      }
      housekeeping.noteDamage(findings);
      long before = Statistics.byFile(store).totalDataLength();
      terminal.progress("Collecting").report(0, 2);
      housekeeping.collect(Long.MAX_VALUE);
      terminal.progress("Rewriting files").report(1, 2);
      housekeeping.checkFiles(Long.MAX_VALUE);
      long after = Statistics.byFile(store).totalDataLength();
      terminal.print(
          "The data files took "
              + Format.bytes(before)
              + ", and now take "
              + Format.bytes(after)
              + ".");
    }
    return ExitCode.OK;
  }

  /** No object is loaded here, so only the root keeps entities. */
  private record NothingHeld(FileStore store) implements Holdings {
    @Override
    public Census census() {
      return new Census(new LongSet(), store.highestId());
    }

    @Override
    public boolean mayHaveShrunk() {
      return false;
    }

    @Override
    public void watch(@Nullable Keeper keeper) {}
  }
}
