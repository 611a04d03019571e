package dev.heapstone.cli;

import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.exchange.Importer;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Import;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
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
  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "SOURCE",
      description = "Files, or folders of them.")
  List<Path> sources = new ArrayList<>();

  @Option(names = "--force", description = "Change it even if it is a backup.")
  boolean force;

  @Override
  int run(Terminal terminal) throws IOException {
    if (NewFolder.isFree(directory)) {
      try (NewFolder folder = new NewFolder(directory)) {
        importSource(terminal);
        folder.keep();
      }
    } else {
      checkMayChange(force);
      importSource(terminal);
    }
    return ExitCode.OK;
  }

  private void importSource(Terminal terminal) {
    Import done;
    try (FileStore store = FileStore.open(configuration().createConfiguration(), new RealDisk())) {
      done = Importer.offline(store, sources, terminal.progress("Importing"));
    }
    terminal.print(
        "Imported %s: %s new or changed."
            .formatted(
                Format.count(done.entities(), "entity", "entities"),
                Format.number(done.changedEntities())));
  }
}
