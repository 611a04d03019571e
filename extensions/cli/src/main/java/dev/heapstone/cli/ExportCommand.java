package dev.heapstone.cli;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.exchange.Exporter;
import dev.heapstone.storage.internal.exchange.Names;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Export;
import dev.heapstone.storage.internal.transfer.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = "Write a CSV file for each type.",
    footerHeading = Heapstone.EXAMPLES,
    footer = {
      "  heapstone export storage tables",
      "  heapstone export storage tables --type Book --type Sale --separator ';'",
      "  heapstone export storage records --binary"
    })
final class ExportCommand extends StorageCommand {
  private static final Map<String, Character> SEPARATORS =
      Map.of(",", ',', ";", ';', "|", '|', "tab", '\t', "\\t", '\t', "\t", '\t');

  @Spec @Nullable CommandSpec spec;

  @Parameters(
      index = "1",
      paramLabel = "TARGET",
      description = "A folder, or one file that is named after its type, as Book.csv.")
  Path target = Path.of("");

  @Option(
      names = "--type",
      paramLabel = "NAME",
      description = "Only this type, with or without its package. May be repeated.")
  List<String> types = new ArrayList<>();

  @Option(names = "--binary", description = "Write the records as they are stored.")
  boolean binary;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "',' (the default), ';', '|' or 'tab'.")
  @Nullable String separator;

  @Override
  int run(Terminal terminal) throws IOException {
    char between = checkOptions();
    checkIsOutside(isOneTable() ? requireNonNull(target.toAbsolutePath().getParent()) : target);
    Progress progress = terminal.progress("Exporting");
    List<Export.Written> files;
    try (FileStore store = read()) {
      checkTypes(Origin.of(store).typeNames());
      files =
          binary
              ? Exporter.binary(store, (number, type, file) -> binaryPath(type, file), progress)
              : Exporter.csv(store, target, this::isChosen, between, progress);
    }
    for (Export.Written file : files) {
      terminal.print(
          "%13s  %s".formatted(Format.number(file.entities()), file.file().getFileName()));
    }
    long entities = files.stream().mapToLong(Export.Written::entities).sum();
    terminal.print(
        "Exported " + Format.count(entities, "entity", "entities") + " to " + target + ".");
    return ExitCode.OK;
  }

  /** Returns the separator. */
  private char checkOptions() {
    Character between = SEPARATORS.get(separator == null ? "," : separator);
    if (between == null) {
      throw misuse("--separator takes ',', ';', '|' or 'tab', not '" + separator + "'.");
    } else if (binary && separator != null) {
      throw misuse("--separator is for CSV, and does not go with --binary.");
    } else if (isOneTable() && (binary || !types.isEmpty())) {
      throw misuse("With --binary or --type, TARGET is a folder.");
    }
    return between;
  }

  private ParameterException misuse(String message) {
    return new ParameterException(requireNonNull(spec).commandLine(), message);
  }

  private boolean isOneTable() {
    return Names.hasSuffix(target, Names.CSV);
  }

  private void checkTypes(Set<String> stored) {
    for (String name : types) {
      if (stored.stream().noneMatch(type -> Origin.isCalled(type, name))) {
        throw new StorageException(
            "No stored type is called " + name + ". 'heapstone stats' lists them.");
      }
    }
  }

  private boolean isChosen(String type) {
    return types.isEmpty() || types.stream().anyMatch(name -> Origin.isCalled(type, name));
  }

  private @Nullable Path binaryPath(String type, String fileName) {
    return isChosen(type) ? target.resolve(fileName + "." + Names.BINARY) : null;
  }
}
