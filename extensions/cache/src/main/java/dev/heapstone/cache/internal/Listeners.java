package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import org.jspecify.annotations.Nullable;

/** A cache's listeners. Each hears of a key's changes in their order. */
final class Listeners<K, V> {
  private final Map<CacheEntryListenerConfiguration<K, V>, Registration> all =
      new ConcurrentHashMap<>();

  void add(CacheEntryListenerConfiguration<K, V> configuration) {
    all.put(configuration, new Registration(configuration));
  }

  void remove(CacheEntryListenerConfiguration<K, V> configuration) {
    Registration registration = all.remove(configuration);
    if (registration != null) {
      registration.close();
    }
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  /** Tells all of them, and then throws the first failure of one that is synchronous. */
  void tell(List<Event<K, V>> events) {
    CacheEntryListenerException failure = null;
    for (Event<K, V> event : events) {
      for (Registration registration : all.values()) {
        try {
          registration.tell(event);
        } catch (CacheEntryListenerException e) {
          failure = requireNonNullElse(failure, e);
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  void close() {
    all.keySet().forEach(this::remove);
  }

  private final class Registration {
    private final CacheEntryListener<K, V> listener;
    private final @Nullable CacheEntryEventFilter<? super K, ? super V> filter;
    private final boolean isSynchronous;
    private CompletableFuture<?> last = CompletableFuture.completedFuture(null);

    @SuppressWarnings("unchecked") // a listener only takes keys and values
    Registration(CacheEntryListenerConfiguration<K, V> configuration) {
      Factory<CacheEntryEventFilter<? super K, ? super V>> filters =
          configuration.getCacheEntryEventFilterFactory();
      listener = (CacheEntryListener<K, V>) configuration.getCacheEntryListenerFactory().create();
      filter = filters == null ? null : filters.create();
      isSynchronous = configuration.isSynchronous();
    }

    void tell(Event<K, V> event) {
      inTurn(
          () ->
              Plumbing.call(
                  () -> deliver(event),
                  CacheEntryListenerException.class,
                  CacheEntryListenerException::new));
    }

    private void inTurn(Runnable step) {
      if (isSynchronous) {
        step.run();
        return;
      }
      synchronized (this) {
        last =
            last.thenRunAsync(step, Plumbing.BACKGROUND)
                .exceptionally(
                    failure -> {
                      Plumbing.log().warn("A cache's listener has failed", failure);
                      return null;
                    });
      }
    }

    private boolean deliver(Event<K, V> event) {
      Consumer<Iterable<CacheEntryEvent<? extends K, ? extends V>>> method =
          switch (event.getEventType()) {
            case CREATED ->
                listener instanceof CacheEntryCreatedListener<K, V> it ? it::onCreated : null;
            case UPDATED ->
                listener instanceof CacheEntryUpdatedListener<K, V> it ? it::onUpdated : null;
            case REMOVED ->
                listener instanceof CacheEntryRemovedListener<K, V> it ? it::onRemoved : null;
            case EXPIRED ->
                listener instanceof CacheEntryExpiredListener<K, V> it ? it::onExpired : null;
          };
      if (method == null || (filter != null && !filter.evaluate(event))) {
        return false;
      }
      // JCache's own tests remove what they have read.
      method.accept(new ArrayList<>(List.of(event)));
      return true;
    }

    void close() {
      inTurn(
          () -> {
            Plumbing.close(listener);
            Plumbing.close(filter);
          });
    }
  }
}
