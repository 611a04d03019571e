package dev.heapstone.viewer;

import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.embedded.internal.extension.Internals;
import dev.heapstone.viewer.internal.http.Server;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Shows what a storage has committed, in a browser and as JSON. It changes nothing and loads no
 * object. It follows the storage through restarts, and does not keep the JVM alive.
 */
public final class StorageViewer implements AutoCloseable {
  private final Server server;

  private StorageViewer(Server server) {
    this.server = server;
  }

  /** Listens on a free port of the loopback address, and prints the address. */
  public static StorageViewer start(StorageManager storage) {
    return start(storage, 0);
  }

  /** The same, on a given port. */
  public static StorageViewer start(StorageManager storage, int port) {
    return start(storage, new InetSocketAddress(InetAddress.getLoopbackAddress(), port), null);
  }

  /**
   * Listens on any address, and prints it.
   *
   * @param token what each request for data must bring: 16 to 200 letters, digits, hyphens or
   *     underscores. It is not printed. Only a loopback address can do without
   * @throws IllegalArgumentException if a token is needed, or is not of that form
   * @throws UncheckedIOException if the address cannot be listened on
   */
  public static StorageViewer start(
      StorageManager storage, InetSocketAddress address, @Nullable String token) {
    Server server =
        new Server(
            Internals.of(storage)::store,
            storage.configuration().dataFileEvaluator(),
            address,
            token);
    System.out.println("Heapstone viewer: " + server.address());
    return new StorageViewer(server);
  }

  /** The page's address, without a token. */
  public URI address() {
    return server.address();
  }

  /** Stops listening, and ends all requests. The storage goes on. */
  @Override
  public void close() {
    server.close();
  }
}
