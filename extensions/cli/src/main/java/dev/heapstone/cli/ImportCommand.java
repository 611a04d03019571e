package dev.heapstone.cli;

import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.exchange.Exchange;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Import;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Read exported files, CSV or binary, as one commit.",
      "Into a missing or empty DIR, it restores a whole export."
    },
    footerHeading = Heapstone.EXAMPLES,
    footer = {
      "  heapstone import storage tables/shop.Book.csv",
      "  heapstone import restored tables"
    })
final class ImportCommand extends StorageCommand {
  @Parameters(index = "1", paramLabel = "SOURCE", description = "A file, or a folder of them.")
  Path source = Path.of("");

  @Override
  int run(Terminal terminal) throws IOException {
    if (NewFolder.isFree(directory)) {
      try (NewFolder folder = new NewFolder(directory)) {
        importSource(terminal);
        folder.keep();
      }
    } else {
      checkIsStorage();
      importSource(terminal);
    }
    return ExitCode.OK;
  }

  private void importSource(Terminal terminal) {
    Import done;
    try (FileStore store = FileStore.open(configuration().createConfiguration(), new RealDisk())) {
      done = Exchange.importOffline(store, source, terminal.progress("Importing"));
    }
    terminal.print(
        "Imported %s: %s new or changed."
            .formatted(
                Format.count(done.entities(), "entity", "entities"),
                Format.number(done.changedEntities())));
  }
}
