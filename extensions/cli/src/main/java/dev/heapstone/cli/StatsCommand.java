package dev.heapstone.cli;

import static java.util.stream.Collectors.joining;

import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.StorageRawFileStatistics.FileStatistics;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.internal.inspection.Statistics;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "stats",
    description = "Show what the storage holds, by type and by file.",
    footerHeading = Heapstone.EXAMPLES,
    footer = {"  heapstone stats storage", "  heapstone stats storage --json"})
final class StatsCommand extends StorageCommand {
  @Option(names = "--json", description = "Print JSON, with lengths in bytes.")
  boolean json;

  @Override
  int run(Terminal terminal) throws IOException {
    try (FileStore store = read()) {
      List<StorageTypeStatistics> types = Statistics.byType(store);
      StorageRawFileStatistics files = Statistics.byFile(store);
      (json ? asJson(types, files) : asTables(types, files)).lines().forEach(terminal::print);
    }
    return ExitCode.OK;
  }

  private static String asTables(List<StorageTypeStatistics> types, StorageRawFileStatistics all) {
    StringBuilder text = new StringBuilder();
    String byType = "%13s  %10s  %s%n";
    text.append(byType.formatted("Entities", "Live", "Type"));
    for (StorageTypeStatistics type : types) {
      text.append(
          byType.formatted(
              Format.number(type.entityCount()),
              Format.bytes(type.liveDataLength()),
              Format.printable(Origin.sourceName(type.typeName()))));
    }
    String byFile = "%13s  %10s  %-27s  %s%n";
    text.append('\n').append(byFile.formatted("Size", "Live", "In use", "File"));
    for (FileStatistics file : files(all).toList()) {
      text.append(
          byFile.formatted(
              Format.bytes(file.totalDataLength()),
              Format.bytes(file.liveDataLength()),
              Format.bar((double) file.liveDataLength() / file.totalDataLength()),
              Path.of(file.file()).getFileName()));
    }
    return text
        + "\n%s in %s of %s, of which %s are live."
            .formatted(
                Format.count(entities(types), "entity", "entities"),
                Format.count(all.fileCount(), "file", "files"),
                Format.bytes(all.totalDataLength()),
                Format.bytes(all.liveDataLength()));
  }

  private static String asJson(List<StorageTypeStatistics> types, StorageRawFileStatistics all) {
    return """
    {
      "entities": %s,
      "liveBytes": %s,
      "totalBytes": %s,
      "types": [%s
      ],
      "files": [%s
      ]
    }\
    """
        .formatted(
            entities(types),
            all.liveDataLength(),
            all.totalDataLength(),
            types.stream().map(StatsCommand::asJson).collect(joining(",")),
            files(all).map(StatsCommand::asJson).collect(joining(",")));
  }

  private static String asJson(StorageTypeStatistics type) {
    return "\n    {\"name\": %s, \"entities\": %s, \"liveBytes\": %s}"
        .formatted(Format.json(type.typeName()), type.entityCount(), type.liveDataLength());
  }

  private static String asJson(FileStatistics file) {
    return "\n    {\"path\": %s, \"liveRecords\": %s, \"liveBytes\": %s, \"totalBytes\": %s}"
        .formatted(
            Format.json(file.file()),
            file.liveRecordCount(),
            file.liveDataLength(),
            file.totalDataLength());
  }

  private static long entities(List<StorageTypeStatistics> types) {
    return types.stream().mapToLong(StorageTypeStatistics::entityCount).sum();
  }

  private static Stream<FileStatistics> files(StorageRawFileStatistics all) {
    return all.channelStatistics().values().stream().flatMap(channel -> channel.files().stream());
  }
}
