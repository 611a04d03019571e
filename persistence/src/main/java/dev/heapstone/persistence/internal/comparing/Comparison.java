package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.loading.StoredRecord;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Names the fields in which an entity differs from its record. Other bytes need not mean that: the
 * order in a hash table, the layout of a class and the ids of shared instances all vary.
 *
 * <p>Where application code builds an instance, the record does not say what comes back. Then it is
 * loaded again as a <em>twin</em>, apart from the application's objects, as that code may change
 * what it is given. Parts that it makes have no id, and are compared by their content.
 *
 * <p>In doubt an entity has changed, as writing it does no harm.
 */
final class Comparison {
  static final String CONTENT = "[content]";

  private record Pair(@Nullable Object before, @Nullable Object now) {}

  private final Storing storing;
  private final Loader loader;

  private @Nullable Loader twins;

  /** Keeps what it reaches in memory for the next one. */
  private @Nullable Object twin;

  Comparison(Storing storing, Loader loader) {
    this.storing = storing;
    this.loader = loader;
  }

  List<String> differences(long id, StoredRecord record, Object entity) {
    List<String> fields = List.of(CONTENT);
    try {
      State now = stateOf(entity);
      State stored = State.of(record);
      fields = differences(stored, now, entity);
      if (!fields.isEmpty() && needsTwin(stored, now, entity)) {
        loader.alone(() -> loadTwin(id));
        if (twin != null && twin != entity) {
          return differences(stateOf(twin), now, entity);
        } else if (twin == entity && Reflection.isPlatform(entity.getClass())) {
          // One of the JDK's constants.
          return List.of();
        }
      }
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Comparison.class)
          .debug("Object {} counts as changed, as it cannot be compared", id, e);
    }
    return fields;
  }

  private boolean needsTwin(State stored, State now, Object entity) {
    return handlerOf(entity).shape() == TypeHandler.Shape.IMMUTABLE
        || handlerOf(entity).hidesContent()
        || storing.looseParts().isOwner(entity)
        || !stored.hasLayoutOf(now)
        || stored.parts().stream().anyMatch(this::comesBackAsOther);
  }

  private boolean comesBackAsOther(@Nullable Object part) {
    return part == RecordReader.DELETED
        || (part instanceof RecordReader.Entity entity
            && loader.hasConverters()
            && storing.registry().get(entity.id()) == null
            && loader.converts(entity.id()));
  }

  private void loadTwin(long id) {
    twins = twins != null ? twins : loader.apart();
    twin = twins.load(id);
  }

  private List<String> differences(State before, State now, Object entity) {
    if (!before.hasLayoutOf(now)) {
      return List.of(CONTENT);
    }
    Set<String> fields = new LinkedHashSet<>();
    for (int i = 0; i < now.fields(); i++) {
      if (!isSame(before.parts().get(i), now.parts().get(i))) {
        fields.add(handlerOf(entity).showsFields() ? now.definition().label(i) : CONTENT);
      }
    }
    Deque<Pair> pairs = new ArrayDeque<>();
    if (!pairRows(before, now, entity, pairs) || !areSame(pairs)) {
      fields.add(CONTENT);
    }
    return List.copyOf(fields);
  }

  boolean isSame(@Nullable Object before, @Nullable Object now) {
    Deque<Pair> pairs = new ArrayDeque<>(1);
    pair(before, now, pairs);
    return areSame(pairs);
  }

  /** Adds two parts unless they are plainly the same. */
  private void pair(@Nullable Object before, @Nullable Object now, Deque<Pair> pairs) {
    if (before != now
        && resolved(before) != now
        && !Objects.equals(key(before), key(now))
        && !isSameText(before, now)) {
      pairs.add(new Pair(before, now));
    }
  }

  /** The object in memory for a stored reference, or else the part itself. */
  private @Nullable Object resolved(@Nullable Object part) {
    return part instanceof RecordReader.Entity entity
        ? Objects.requireNonNullElse(storing.registry().get(entity.id()), part)
        : part;
  }

  /** A long string is an entity, and the stored one may have left memory. */
  private boolean isSameText(@Nullable Object before, @Nullable Object now) {
    if (now instanceof String
        && before instanceof RecordReader.Entity entity
        && storing.registry().get(entity.id()) == null) {
      StoredRecord record = loader.read(new long[] {entity.id()}).get(0);
      return record.definition().name().equals(String.class.getName())
          && now.equals(record.parts().get(0));
    }
    return false;
  }

  private boolean areSame(Deque<Pair> pairs) {
    IdentityHashMap<Object, Object> seen = new IdentityHashMap<>(0);
    while (!pairs.isEmpty()) {
      Object before = pairs.element().before();
      Object now = pairs.remove().now();
      if (before == null || now == null || !goByContent(before, now)) {
        return false;
      }
      Object partner = seen.put(before, now);
      if (partner == null ? !pairParts(before, now, pairs) : partner != now) {
        return false;
      }
    }
    return true;
  }

  private boolean goByContent(Object before, Object now) {
    return before.getClass() == now.getClass()
        && !isOwnKey(before)
        && (idOf(before) == 0 || (idOf(now) == 0 && storing.looseParts().ownerOf(now) != null));
  }

  private boolean pairParts(Object before, Object now, Deque<Pair> pairs) {
    State one = stateOf(before);
    State other = stateOf(now);
    for (int i = 0; i < one.fields(); i++) {
      pair(one.parts().get(i), other.parts().get(i), pairs);
    }
    return pairRows(one, other, now, pairs);
  }

  /** Returns false if there are not as many. */
  private boolean pairRows(State before, State now, Object entity, Deque<Pair> pairs) {
    if (before.rows() != now.rows()) {
      return false;
    }
    int[] partners = handlerOf(entity).keepsOrder(entity) ? null : partners(before, now);
    for (int column = 0; column < now.columns(); column++) {
      for (int row = 0; row < now.rows(); row++) {
        pair(
            before.cell(column, partners == null ? row : partners[row]),
            now.cell(column, row),
            pairs);
      }
    }
    return true;
  }

  /** For each row now, the one before that has its key, or else the next that is left over. */
  private int[] partners(State before, State now) {
    int[] partners = new int[now.rows()];
    Arrays.fill(partners, -1);
    BitSet taken = new BitSet();
    // The first way is faster, and mostly leaves nothing for the second.
    match(before, now, this::resolved, new IdentityHashMap<>(), partners, taken);
    match(before, now, this::key, new HashMap<>(), partners, taken);
    for (int row = 0, free = -1; row < partners.length; row++) {
      if (partners[row] < 0) {
        free = taken.nextClearBit(free + 1);
        partners[row] = free;
      }
    }
    return partners;
  }

  private static void match(
      State before,
      State now,
      Function<@Nullable Object, @Nullable Object> key,
      Map<@Nullable Object, Integer> rows,
      int[] partners,
      BitSet taken) {
    for (int row = taken.nextClearBit(0);
        row < partners.length;
        row = taken.nextClearBit(row + 1)) {
      rows.put(key.apply(before.cell(0, row)), row);
    }
    for (int row = 0; row < partners.length; row++) {
      Integer partner = partners[row] < 0 ? rows.remove(key.apply(now.cell(0, row))) : null;
      if (partner != null) {
        partners[row] = partner;
        taken.set(partner);
      }
    }
  }

  /**
   * Equal for two parts that are the same value or entity. It calls no {@code equals} of the
   * application's.
   */
  private @Nullable Object key(@Nullable Object part) {
    if (part == null || (isOwnKey(part) && !(part instanceof RecordReader.Entity))) {
      return part;
    }
    long id = part instanceof RecordReader.Entity entity ? entity.id() : idOf(part);
    Object instance = id == 0 ? null : storing.registry().get(id);
    if (instance == null) {
      return id == 0 ? new Object() : new RecordReader.Entity(id);
    }
    return Values.isValue(instance) ? instance : new RecordReader.Entity(loader.idOf(instance));
  }

  private static boolean isOwnKey(Object part) {
    return part instanceof RecordReader.Entity
        || part instanceof State.Opaque
        || part == RecordReader.DELETED
        || Values.isValue(part);
  }

  private long idOf(Object part) {
    long id = loader.idOf(part);
    return id != 0 || twins == null ? id : twins.idOf(part);
  }

  private State stateOf(Object object) {
    return State.of(object, handlerOf(object));
  }

  private TypeHandler handlerOf(Object object) {
    return storing.dictionary().handlerOf(object);
  }
}
