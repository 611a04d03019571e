package manual;

import dev.heapstone.storage.embedded.EmbeddedStorageConfiguration;
import java.util.ArrayList;
import java.util.List;

/** The example of the page on configuration files. */
public final class Configured {
  private Configured() {}

  public static void main(String[] args) {
    List<String> notes = new ArrayList<>();
    var foundation =
        EmbeddedStorageConfiguration.load().setChannelCount(2).createEmbeddedStorageFoundation();
    try (var storage = foundation.start(notes)) {
      notes.add("Buy milk");
      storage.store(notes);
      System.out.println("Notes: " + notes.size());
    }
  }
}
