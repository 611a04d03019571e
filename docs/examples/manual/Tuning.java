package manual;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The examples of the pages on housekeeping and on faults. */
public final class Tuning {
  private Tuning() {}

  public static void main(String[] args) {
    var configuration =
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(
                Storage.FileProvider(Path.of("tuned")).withDeletionDirectory(Path.of("old")))
            .setDataFileEvaluator(Storage.DataFileEvaluator(1 << 20, 8 << 20, 0.9))
            .setHousekeepingController(Storage.HousekeepingController(500, 20_000_000));
    List<String> notes = new ArrayList<>(List.of("Buy milk"));
    try (var storage = EmbeddedStorage.start(notes, configuration)) {
      storage.store(notes);

      storage.issueFullGarbageCollection();
      storage.issueFullFileCheck();
      StorageRawFileStatistics statistics = storage.createStorageStatistics();
      System.out.println(
          statistics.liveDataLength() + " of " + statistics.totalDataLength() + " bytes are live");
    }

    List<StorageFinding> findings = EmbeddedStorage.verify(Path.of("tuned"));
    findings.forEach(System.out::println);
  }
}
