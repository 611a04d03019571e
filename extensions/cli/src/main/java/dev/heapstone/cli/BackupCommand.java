package dev.heapstone.cli;

import dev.heapstone.storage.internal.backup.Backup;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = "Make a verified copy that starts, or add what is new to an earlier one.",
    footerHeading = Heapstone.EXAMPLES,
    footer = "  heapstone backup storage /mnt/backups/shop")
final class BackupCommand extends StorageCommand {
  @Parameters(
      index = "1",
      paramLabel = "TARGET",
      description = "A new or empty folder, or an earlier backup of this storage.")
  Path target = Path.of("");

  @Override
  int run(Terminal terminal) throws IOException {
    checkIsOutside(target);
    try (FileStore store = read()) {
      long commit = Backup.full(store, target, terminal.progress("Backing up")).sequence();
      terminal.print("The backup in " + target + " is verified, and as of commit " + commit + ".");
    }
    return ExitCode.OK;
  }
}
