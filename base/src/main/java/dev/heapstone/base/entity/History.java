package dev.heapstone.base.entity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The versions of one entity in one context. It is an immutable queue of two linked lists, so an
 * update adds one link, however long the history is, and the next store writes no more. When a
 * cleaner has all but used up the older list, the newer one is turned round to replace it, which
 * happens to a version twice at most.
 */
final class History<K> {
  private static final class Version<K> {
    final K key;
    final EntityData data;
    final @Nullable Version<K> next;

    Version(K key, EntityData data, @Nullable Version<K> next) {
      this.key = key;
      this.data = data;
      this.next = next;
    }
  }

  /** The engine rewrites it whenever it writes this, so that its counter is stored. */
  final EntityVersionContext<K> context;

  /** Leads on to newer versions. */
  private final @Nullable Version<K> oldest;

  /** Leads back to the versions that {@link #oldest} does not reach. */
  private final Version<K> newest;

  private final long count;

  /** That of the entity's next context. */
  private final @Nullable History<?> other;

  private History(
      EntityVersionContext<K> context,
      @Nullable Version<K> oldest,
      Version<K> newest,
      long count,
      @Nullable History<?> other) {
    this.context = context;
    this.oldest = oldest;
    this.newest = newest;
    this.count = count;
    this.other = other;
  }

  static <K> History<K> of(
      EntityVersionContext<K> context, EntityData first, @Nullable History<?> other) {
    return new History<>(
        context, null, new Version<>(context.nextKey(null), first, null), 1, other);
  }

  EntityData data() {
    return newest.data;
  }

  /** This and the entity's other histories. */
  List<History<?>> all() {
    List<History<?>> all = new ArrayList<>();
    for (History<?> history = this; history != null; history = history.other) {
      all.add(history);
    }
    return all;
  }

  /** Adds a state to this and the other histories. */
  History<K> with(EntityData data) {
    K key = context.nextKey(newest.key);
    History<?> others = other == null ? null : other.with(data);
    if (key.equals(newest.key)) {
      return new History<>(context, oldest, new Version<>(key, data, newest.next), count, others)
          .cleaned();
    }
    if (context instanceof EntityVersionContext.Mutable<K>
        && (has(oldest, key) || has(newest, key))) {
      Version<K> rest = null;
      for (Version<K> version : inOrder()) {
        rest = key.equals(version.key) ? rest : new Version<>(version.key, version.data, rest);
      }
      return new History<>(context, null, new Version<>(key, data, rest), count, others).cleaned();
    }
    return new History<>(context, oldest, new Version<>(key, data, newest), count + 1, others)
        .cleaned();
  }

  private static <K> boolean has(@Nullable Version<K> list, K key) {
    Version<K> version = list;
    while (version != null && !key.equals(version.key)) {
      version = version.next;
    }
    return version != null;
  }

  private History<K> cleaned() {
    History<K> history = this;
    while (context.cleaner != null && history.count > 1) {
      if (history.oldest == null || (history.oldest.next == null && history.count > 2)) {
        history = history.turned();
      }
      Version<K> first = requireNonNull(history.oldest);
      Version<K> second = first.next == null ? history.newest : first.next;
      if (!context.cleaner.drops(first.key, second.key, history.count)) {
        break;
      }
      history = new History<>(context, first.next, history.newest, history.count - 1, other);
    }
    return history;
  }

  /** Moves all versions but the newest to the older list, which has one at most. */
  private History<K> turned() {
    Version<K> turned = null;
    for (Version<K> version = newest.next; version != null; version = version.next) {
      turned = new Version<>(version.key, version.data, turned);
    }
    if (oldest != null) {
      turned = new Version<>(oldest.key, oldest.data, turned);
    }
    return new History<>(
        context, turned, new Version<>(newest.key, newest.data, null), count, other);
  }

  private List<Version<K>> inOrder() {
    List<Version<K>> versions = new ArrayList<>();
    for (Version<K> version = oldest; version != null; version = version.next) {
      versions.add(version);
    }
    int older = versions.size();
    for (Version<K> version = newest; version != null; version = version.next) {
      versions.add(version);
    }
    Collections.reverse(versions.subList(older, versions.size()));
    return versions;
  }

  Map<K, ? extends Entity> toMap() {
    Map<K, Entity> states = new LinkedHashMap<>();
    inOrder().forEach(version -> states.put(version.key, version.data));
    return Collections.unmodifiableMap(states);
  }
}
