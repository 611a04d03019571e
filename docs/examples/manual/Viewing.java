package manual;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.viewer.StorageViewer;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.nio.file.Path;
import java.util.List;

/** Starts the viewer, and asks it for the root. */
public final class Viewing {
  private Viewing() {}

  public static void main(String[] arguments) throws IOException {
    try (var storage = EmbeddedStorage.start(List.of("Emma"), Path.of("viewed"))) {
      var viewer = StorageViewer.start(storage);
      var root = viewer.address().resolve("store-data/root").toURL();
      try (InputStream answer = root.openConnection(Proxy.NO_PROXY).getInputStream()) {
        System.out.println(new String(answer.readAllBytes(), UTF_8));
      }
    }
  }
}
