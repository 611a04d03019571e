package dev.heapstone.cli;

import static java.util.stream.Collectors.joining;

import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.salvage.Loss;
import dev.heapstone.storage.internal.salvage.Loss.Kind;
import dev.heapstone.storage.internal.salvage.Salvage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

@Command(
    name = "salvage",
    description = {
      "Copy what is readable of a damaged storage, and list what is lost.",
      "References to what is lost become null, or leave their collection. DIR stays as it is."
    },
    footerHeading = Heapstone.EXAMPLES,
    footer = "  heapstone salvage storage rescued")
final class SalvageCommand extends StorageCommand {
  @Parameters(index = "1", paramLabel = "TARGET", description = "A new or empty folder.")
  Path target = Path.of("");

  private final Map<Kind, Long> counts = new EnumMap<>(Kind.class);

  @Override
  int run(Terminal terminal) throws IOException {
    checkIsFolder();
    checkIsOutside(target);
    Salvage.Result result;
    try (NewFolder folder = new NewFolder(target)) {
      result =
          Salvage.run(
              new RealDisk(),
              directory,
              target,
              loss -> list(loss, terminal),
              terminal.progress("Salvaging"));
      folder.keep();
    }
    terminal.print(
        "Copied "
            + Format.count(result.entities(), "entity", "entities")
            + " to "
            + target
            + ". "
            + summary());
    if (!result.hasRoot() && result.entities() > 0) {
      terminal.print("The copy has no root. Export what you need before a start collects it all.");
    }
    return counts.isEmpty() ? ExitCode.OK : Heapstone.TROUBLE;
  }

  private void list(Loss loss, Terminal terminal) {
    counts.merge(loss.kind(), 1L, Long::sum);
    terminal.print("%-9s %s".formatted(nameOf(loss.kind()), loss.message()));
  }

  private String summary() {
    if (Set.of(Kind.DAMAGE).containsAll(counts.keySet())) {
      return "Nothing is lost.";
    }
    return counts.entrySet().stream()
        .map(count -> Format.number(count.getValue()) + " " + nameOf(count.getKey()))
        .collect(joining(", ", "Listed above: ", "."));
  }

  private static String nameOf(Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
