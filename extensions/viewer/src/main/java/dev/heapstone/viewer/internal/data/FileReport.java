package dev.heapstone.viewer.internal.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageLiveDataFile;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.StorageRawFileStatistics.ChannelStatistics;
import dev.heapstone.storage.StorageRawFileStatistics.FileStatistics;
import dev.heapstone.storage.internal.inspection.Statistics;
import dev.heapstone.storage.internal.store.FileStore;
import java.nio.file.Path;

/** The JSON for the data files. */
public final class FileReport {
  private static final int STEPS = 1000;

  private record File(
      long number, long totalLength, long dataLength, boolean isHeadFile, boolean hasSingleEntity)
      implements StorageLiveDataFile {}

  private FileReport() {}

  public static JsonNode of(FileStore store, StorageDataFileEvaluator evaluator) {
    StorageRawFileStatistics all = Statistics.byFile(store);
    ObjectNode json =
        lengths(all.liveDataLength(), all.totalDataLength())
            .put("fileCount", Cells.text(all.fileCount()))
            .put("minimumUseRatio", threshold(evaluator));
    ObjectNode channels = json.putObject("channelStatistics");
    all.channelStatistics()
        .forEach((index, channel) -> channels.set(index.toString(), of(channel, evaluator)));
    return json;
  }

  private static ObjectNode of(ChannelStatistics channel, StorageDataFileEvaluator evaluator) {
    ObjectNode json =
        lengths(channel.liveDataLength(), channel.totalDataLength())
            .put("channelIndex", channel.channelIndex())
            .put("fileCount", Cells.text(channel.fileCount()));
    ArrayNode files = json.putArray("files");
    for (FileStatistics file : channel.files()) {
      boolean isHead = files.size() == channel.files().size() - 1;
      files.add(
          lengths(file.liveDataLength(), file.totalDataLength())
              .put("fileNumber", Cells.text(file.fileNumber()))
              .put("file", String.valueOf(Path.of(file.file()).getFileName()))
              .put("head", isHead)
              .put(
                  "needsDissolving",
                  evaluator.needsDissolving(
                      new File(
                          file.fileNumber(),
                          file.totalDataLength(),
                          file.liveDataLength(),
                          isHead,
                          file.liveRecordCount() == 1))));
    }
    return json;
  }

  private static ObjectNode lengths(long live, long total) {
    return Cells.object()
        .put("liveDataLength", Cells.text(live))
        .put("totalDataLength", Cells.text(total));
  }

  /**
   * The lowest use ratio at which a full file stays. An evaluator tells that only by its answers.
   */
  private static double threshold(StorageDataFileEvaluator evaluator) {
    long length = evaluator.fileMaximumSize();
    int step = 0;
    while (step < STEPS
        && evaluator.needsDissolving(
            new File(1, length, (length * step + STEPS - 1) / STEPS, false, false))) {
      step++;
    }
    return (double) step / STEPS;
  }
}
