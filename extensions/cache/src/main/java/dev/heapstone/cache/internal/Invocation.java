package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import dev.heapstone.cache.internal.Entries.Found;
import java.util.Map;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** The entry that a processor works on. Only the outcome reaches the cache. */
final class Invocation<K, V> implements MutableEntry<K, V> {
  private enum Outcome {
    NONE,
    READ,
    LOADED,
    SET,
    REMOVED
  }

  private final Steps<K, V> steps;
  private final K key;
  private final @Nullable Found<K, V> found;
  private @Nullable V value;
  private Outcome outcome = Outcome.NONE;
  private boolean mayLoad;
  private boolean wasLoaded;

  /** Under the key's lock. */
  Invocation(Steps<K, V> steps, K key) {
    this.steps = steps;
    this.key = key;
    found = steps.look(key);
    value = found == null ? null : found.value();
    mayLoad = found == null;
  }

  <T extends @Nullable Object> T run(EntryProcessor<K, V, T> processor, Object[] arguments) {
    T result =
        Plumbing.call(
            () -> processor.process(this, arguments),
            EntryProcessorException.class,
            EntryProcessorException::new);
    switch (outcome) {
      case NONE -> {}
      case READ -> steps.access(requireNonNull(found));
      case LOADED -> steps.keep(Map.of(key, requireNonNull(value)));
      case SET -> steps.put(key, requireNonNull(value));
      case REMOVED -> steps.remove(key);
    }
    return result;
  }

  @Override
  public K getKey() {
    return key;
  }

  @Override
  public boolean exists() {
    return value != null;
  }

  @Override
  public @Nullable V getValue() {
    if (mayLoad) {
      mayLoad = false;
      value = steps.source.readThrough(key);
      outcome = value == null ? Outcome.NONE : Outcome.LOADED;
      wasLoaded = value != null;
    } else if (outcome == Outcome.NONE && found != null) {
      outcome = Outcome.READ;
    }
    return value;
  }

  @Override
  public void setValue(V newValue) {
    steps.entries.copies.check(key, newValue);
    value = newValue;
    outcome = Outcome.SET;
    mayLoad = false;
  }

  @Override
  public void remove() {
    // What only this processor has created need not be deleted anywhere.
    outcome =
        outcome == Outcome.SET && found == null && !wasLoaded ? Outcome.NONE : Outcome.REMOVED;
    value = null;
    mayLoad = false;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Plumbing.unwrap(this, type);
  }
}
