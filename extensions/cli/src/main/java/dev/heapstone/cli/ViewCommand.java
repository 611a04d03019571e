package dev.heapstone.cli;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.viewer.internal.http.Server;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "view",
    description = "Show the storage in a browser, until Ctrl-C.",
    footerHeading = Heapstone.EXAMPLES,
    footer = {"  heapstone view storage", "  heapstone view storage --port 4567"})
final class ViewCommand extends StorageCommand {
  @Spec @Nullable CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port. Without it, a free one is taken.")
  int port;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Listen here instead of on loopback. The printed address then has a token.")
  @Nullable String host;

  @Override
  int run(Terminal terminal) throws IOException {
    String token = host == null ? null : UUID.randomUUID().toString();
    InetSocketAddress address = address();
    try (FileStore store = read();
        Server server = new Server(() -> store, Storage.DataFileEvaluator(), address, token)) {
      terminal.print(
          "Heapstone viewer: " + server.address() + (token == null ? "" : "?token=" + token));
      terminal.print("Ctrl-C ends it. Until then, no application can write to the storage.");
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return ExitCode.OK;
  }

  private InetSocketAddress address() throws IOException {
    if (port < 0 || port > 65_535) {
      throw new ParameterException(
          requireNonNull(spec).commandLine(), "--port takes 0 to 65535, not " + port + ".");
    }
    return new InetSocketAddress(
        host == null ? InetAddress.getLoopbackAddress() : InetAddress.getByName(host), port);
  }
}
