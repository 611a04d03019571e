package dev.heapstone.cache.internal;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What JCache asks of several parts alike. */
final class Plumbing {
  /** For loads and events in the background. Its threads end when they are idle. */
  static final Executor BACKGROUND =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "heapstone-cache");
            thread.setDaemon(true);
            return thread;
          });

  private Plumbing() {}

  /** Asked for only when there is something to say, as SLF4J complains if it has no provider. */
  static Logger log() {
    return LoggerFactory.getLogger(Plumbing.class.getPackageName());
  }

  static <T> T unwrap(Object self, Class<T> type) {
    if (!type.isInstance(self)) {
      throw new IllegalArgumentException("This is no " + type.getName() + ".");
    }
    return type.cast(self);
  }

  /** Closes one of the application's objects, if that can be closed. */
  static void close(@Nullable Object part) {
    try {
      if (part instanceof AutoCloseable closeable) {
        closeable.close();
      }
    } catch (Exception e) {
      log().warn("A part of a cache could not be closed", e);
    }
  }

  /** Runs the application's code, and gives any exception the type that JCache prescribes. */
  static <T extends @Nullable Object, E extends CacheException> T call(
      Supplier<T> code, Class<E> type, Function<Exception, E> wrap) {
    try {
      return code.get();
    } catch (Exception e) {
      throw type.isInstance(e) ? type.cast(e) : wrap.apply(e);
    }
  }
}
