package dev.heapstone.viewer.internal.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.viewer.internal.data.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Listens, checks each request, and turns each failure into an answer. */
public final class Server implements AutoCloseable {
  private static final int THREADS = 8;
  private static final String DATA = "/store-data/";
  private static final Pattern ASSET = Pattern.compile("/([a-z]+\\.(html|css|js|svg))");
  private static final Map<String, String> ASSET_TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  /** For a request to arrive whole. */
  private static final Executor AT_DEADLINE =
      CompletableFuture.delayedExecutor(5, TimeUnit.SECONDS, Runnable::run);

  private static final ThreadLocal<Future<?>> DEADLINE = new ThreadLocal<>();
  private final Access access;
  private final Routes routes;
  private final HttpServer http;
  private final URI address;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, Server::daemon);

  /**
   * Starts at once.
   *
   * @param stores gives the running store, or throws
   */
  public Server(
      Supplier<FileStore> stores,
      StorageDataFileEvaluator evaluator,
      InetSocketAddress wanted,
      @Nullable String token) {
    access = new Access(wanted, token);
    routes = new Routes(stores, evaluator);
    try {
      http = HttpServer.create(wanted, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "The viewer cannot listen on port "
              + wanted.getPort()
              + " of "
              + wanted.getHostString()
              + ": "
              + e.getMessage(),
          e);
    }
    String host =
        wanted.getAddress().isAnyLocalAddress()
            ? "localhost"
            : wanted.getAddress().getHostAddress();
    address =
        URI.create(
            "http://"
                + (host.contains(":") ? "[" + host + "]" : host)
                + ":"
                + http.getAddress().getPort()
                + "/");
    http.setExecutor(request -> threads.execute(() -> runInTime(request)));
    http.createContext("/", this::handle);
    // The server's own thread is a daemon if the one that starts it is.
    CompletableFuture.runAsync(http::start, threads).join();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "heapstone-viewer");
    thread.setDaemon(true);
    return thread;
  }

  /**
   * The JDK's server would wait for ever for a silent client. An interrupt closes the connection.
   */
  private static void runInTime(Runnable request) {
    Future<?> deadline = CompletableFuture.runAsync(Thread.currentThread()::interrupt, AT_DEADLINE);
    DEADLINE.set(deadline);
    try {
      request.run();
    } finally {
      deadline.cancel(false);
    }
  }

  public URI address() {
    return address;
  }

  private void handle(HttpExchange exchange) throws IOException {
    Reply reply = new Reply(exchange);
    try {
      answer(exchange, reply);
    } catch (RuntimeException | OutOfMemoryError e) {
      if (!(e instanceof Refusal) || reply.hasBegun()) {
        LoggerFactory.getLogger(Server.class).warn("The viewer could not answer a request", e);
      }
      if (reply.hasBegun()) {
        // This breaks the connection off, so that half a table does not pass for a whole one.
        throw new IOException(e);
      }
      reply.error(
          e instanceof Refusal refusal ? refusal.status : 500,
          Objects.toString(e.getMessage(), e.toString()));
    }
    exchange.close();
  }

  private void answer(HttpExchange exchange, Reply reply) throws IOException {
    access.checkHost(exchange.getRequestHeaders());
    if (!exchange.getRequestMethod().equals("GET")) {
      throw new Refusal(405, "The viewer only reads. Use GET.");
    }
    String path = exchange.getRequestURI().getRawPath();
    if (path.startsWith(DATA)) {
      Query query = new Query(exchange.getRequestURI());
      access.checkMayRead(exchange.getRequestHeaders(), query.token);
      DEADLINE.get().cancel(false);
      routes.answer(path.substring(DATA.length()), query, reply);
    } else {
      sendAsset(path.equals("/") ? "/index.html" : path, reply);
    }
  }

  private static void sendAsset(String path, Reply reply) throws IOException {
    Matcher asset = ASSET.matcher(path);
    try (InputStream in =
        asset.matches()
            ? Server.class.getResourceAsStream("/dev/heapstone/viewer/page/" + asset.group(1))
            : null) {
      if (in == null) {
        throw new Refusal(404, "There is no such page. The data is under " + DATA + ".");
      }
      reply.send(200, ASSET_TYPES.get(asset.group(2)) + "; charset=utf-8", in.readAllBytes());
    }
  }

  @Override
  public synchronized void close() {
    if (!threads.isShutdown()) {
      http.stop(0);
      threads.shutdown();
    }
  }
}
