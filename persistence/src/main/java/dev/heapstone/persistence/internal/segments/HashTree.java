package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.Arrays;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Rows in the order of their keys' {@link LastingHash}es, which are stored with them.
 *
 * <p>A key that is found is found. That one is missing is only said once each key is known to lie
 * under the hash that it has today: because the signatures of the key classes are as stored, or
 * else by an audit of all keys. Reading never moves a key.
 */
public final class HashTree extends SegmentTree {
  /** What a store has changed by {@link #moveTo}, until it is sure to stay. */
  private static final class Move {
    final HashTree from;
    final @Nullable LazyOwner home;
    final @Nullable LazyOwner elsewhere;

    /** The calls of {@code store} that have used the result, and were not refused. */
    int users = 1;

    Move(HashTree from) {
      this.from = from;
      home = from.home;
      elsewhere = from.elsewhere;
    }
  }

  private static final long[] NO_STRAYS = {};

  /** The digest of a class with identities of which not all have ids. */
  private static final String BY_SOME_IDS = "identities";

  /** Held to audit, and to move to a storage. A successor shares it. */
  private final ReentrantLock auditing;

  /**
   * For each misplaced key, its hash today in the high half and its stored one in the low. Null
   * until the audit.
   */
  private volatile long @Nullable [] strays = NO_STRAYS;

  private volatile @Nullable Move move;

  /** The storage whose ids the hashes are made of, and another that this was written to. */
  private volatile @Nullable LazyOwner home;

  private volatile @Nullable LazyOwner elsewhere;

  /** Keeps the home in memory after its shutdown, if keys are found by its ids. */
  @SuppressWarnings("UnusedVariable")
  private volatile LazyOwner.@Nullable Storage idSource;

  private final Signatures signatures = new Signatures(type -> digest(KeyClass.of(type), home));

  /** The tree that has taken this one's place, and its edits at that time. */
  private volatile @Nullable HashTree successor;

  private int editsOfSuccessor;

  /** Whether some hashes are made of another storage's ids. */
  private boolean hasForeignIds;

  /** See {@link LastingHash#needsKeyInMemory}. */
  private final Set<@Nullable Object> held = Collections.newSetFromMap(new IdentityHashMap<>(0));

  public HashTree(int maxSegmentSize, Residents residents) {
    this(maxSegmentSize, residents, new ReentrantLock());
  }

  private HashTree(int maxSegmentSize, Residents residents, ReentrantLock auditing) {
    super(Order.BY_HASH, maxSegmentSize, residents);
    this.auditing = auditing;
  }

  /** A key's index, or -1. */
  public int indexOf(@Nullable Object key) {
    if (size() == 0) {
      return -1;
    }
    LazyOwner storage = home();
    LastingHash hash = new LastingHash(key, storage, false);
    int index = indexOf(key, hash.value);
    if (index >= 0) {
      return index;
    } else if (storage != null
        && storage.isLoading()
        && (hash.hasIdentities() || isInDoubt(storage))) {
      // The objects of a running load have no ids yet, and may not be complete.
      return IntStream.range(0, size())
          .filter(i -> Objects.equals(key, key(i)))
          .findFirst()
          .orElse(-1);
    }
    long[] strays = audit();
    int at = Arrays.binarySearch(strays, (long) hash.value << 32);
    at = at < 0 ? ~at : at;
    for (; index < 0 && at < strays.length && strays[at] >> 32 == hash.value; at++) {
      index = indexOf(key, (int) strays[at]);
    }
    return index;
  }

  private int indexOf(@Nullable Object key, int hash) {
    int end = countUpTo(hash);
    for (int index = end - 1; index >= 0 && hash(index) == hash; index--) {
      if (Objects.equals(key, key(index))) {
        return index;
      }
    }
    return -1;
  }

  private int countUpTo(int hash) {
    return countBefore((segment, row) -> segment.hashes[row] <= hash);
  }

  /** Adds a key that {@link #indexOf} has just not found. */
  public void add(@Nullable Object key, @Nullable Object value) {
    LastingHash hash = new LastingHash(key, home(), true);
    int index = countUpTo(hash.value);
    // All this comes before the key is in, as it does no harm without the key.
    renewSignatures();
    for (KeyClass type : hash.classes) {
      signatures.sign(type.type);
    }
    if (hash.hasIdentities()) {
      holdIdSource();
    }
    if (hash.needsKeyInMemory) {
      held.add(key);
    }
    insert(index, hash.value, key, value);
  }

  @Override
  public void remove(int index) {
    Object key = key(index);
    super.remove(index);
    held.remove(key);
  }

  @Override
  public void clear() {
    super.clear();
    strays = NO_STRAYS;
    hasForeignIds = false;
    idSource = null;
    held.clear();
    signatures.clear();
  }

  private void renewSignatures() {
    hasForeignIds &= !signatures.renew();
  }

  private void holdIdSource() {
    LazyOwner storage = home;
    idSource = storage == null ? null : storage.storage();
  }

  private static String digest(KeyClass type, @Nullable LazyOwner storage) {
    return type.way == KeyClass.Way.IDENTITY && storage != null && !storage.keepsIds(type.type)
        ? BY_SOME_IDS
        : type.digest();
  }

  private boolean hasIdentities() {
    return signatures.hasDigest(KeyClass.BY_ID) || signatures.hasDigest(BY_SOME_IDS);
  }

  private boolean isInDoubt(LazyOwner storage) {
    return strays == null && unchangedClasses(storage) == null;
  }

  /** The key classes, if the signatures prove that each key has its stored hash; else null. */
  private @Nullable Set<Class<?>> unchangedClasses(LazyOwner storage) {
    return hasForeignIds
            || signatures.hasDigest(KeyClass.UNKNOWN)
            || signatures.hasDigest(BY_SOME_IDS)
        ? null
        : signatures.unchangedClasses(storage, this::formerDigest);
  }

  private String formerDigest(Class<?> type) {
    KeyClass key = KeyClass.of(type);
    return key.way == KeyClass.Way.IDENTITY ? digest(key, home) : key.formerDigest();
  }

  /** Returns the {@link #strays}. */
  private long[] audit() {
    long[] found = strays;
    if (found != null) {
      return found;
    }
    LazyOwner storage = requireNonNull(home);
    lock();
    try {
      found = strays;
      if (found == null) {
        Set<Class<?>> classes = unchangedClasses(storage);
        if (classes != null) {
          signatures.renewAtNextChange(classes);
        }
        found = classes != null ? NO_STRAYS : readAllKeys(storage);
        strays = found;
      }
      return found;
    } finally {
      auditing.unlock();
    }
  }

  private void lock() {
    LowMemory.checkStack();
    auditing.lock();
  }

  private long[] readAllKeys(LazyOwner storage) {
    LongList misplaced = new LongList();
    Set<Class<?>> classes = new LinkedHashSet<>();
    visitKeys(
        (key, storedHash) -> {
          LastingHash hash = new LastingHash(key, storage, true);
          hash.classes.forEach(type -> classes.add(type.type));
          if (hash.needsKeyInMemory) {
            held.add(key);
          }
          if (hash.hasIdentities()) {
            holdIdSource();
          }
          if (hash.value != storedHash) {
            misplaced.add((long) hash.value << 32 | Integer.toUnsignedLong(storedHash));
          }
        });
    if (misplaced.size() == 0) {
      signatures.renewAtNextChange(classes);
      return NO_STRAYS;
    }
    LoggerFactory.getLogger(HashTree.class)
        .warn(
            "{} of the {} keys of a lazy map or set have another hash than they were stored with."
                + " They are found, but each start reads all keys for that. Make their hashCode"
                + " the same in every JVM, or make them records, and then put the content into a"
                + " new collection. The key classes are {}",
            misplaced.size(),
            size(),
            classes.stream().map(Class::getName).toList());
    long[] sorted = misplaced.toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  /** Segments come from the other storage once this one is shut down. */
  private @Nullable LazyOwner home() {
    LazyOwner other = elsewhere;
    if (other != null && other.isOpen() && !requireNonNull(home).isOpen()) {
      hasForeignIds |= hasIdentities();
      strays = null;
      signatures.cancelRenewal();
      home = other;
      elsewhere = null;
      if (hasIdentities()) {
        holdIdSource();
      }
    }
    return home;
  }

  @Override
  public List<@Nullable Object> freeze(LazyOwner storage) {
    List<@Nullable Object> state = super.freeze(storage);
    state.set(state.size() - 1, hasForeignIds || (storage != home && hasIdentities()));
    return state;
  }

  /** Keys with identities have other hashes in each storage, and so go into a new tree. */
  @Override
  public void moveTo(@Nullable LazyOwner storage, Consumer<SegmentTree> collection) {
    if (move == null
        && successor == null
        && storage != null
        && (storage == home() || !storage.isOpen())) {
      return;
    }
    lock();
    try {
      HashTree current = this;
      while (current.successor != null) {
        current = current.successor;
      }
      collection.accept(current.movedTo(storage));
    } finally {
      auditing.unlock();
    }
  }

  private HashTree movedTo(@Nullable LazyOwner storage) {
    LazyOwner before = home();
    Move earlier = move;
    if (earlier != null) {
      earlier.users++;
    }
    if (storage != null && (storage == before || storage == elsewhere || !storage.isOpen())) {
      return this;
    }
    Move made = earlier != null ? earlier : new Move(this);
    HashTree result = this;
    if (storage != null && before != null && before.isOpen()) {
      elsewhere = storage;
    } else if (storage == null || hasIdentities()) {
      result = rehashedFor(storage);
      handOverTo(result);
    } else {
      home = storage;
    }
    result.move = storage == null ? null : made;
    return result;
  }

  private HashTree rehashedFor(@Nullable LazyOwner storage) {
    HashTree next = new HashTree(maxSegmentSize(), newResidents(), auditing);
    next.home = storage;
    for (int index = 0; index < size(); index++) {
      next.add(key(index), value(index));
    }
    return next;
  }

  private void handOverTo(HashTree next) {
    editsOfSuccessor = next.edits();
    successor = next;
  }

  @Override
  public void moveBack(Consumer<SegmentTree> collection) {
    auditing.lock();
    try {
      Move made = move;
      if (made != null && --made.users == 0 && successor == null) {
        HashTree from = made.from;
        move = null;
        from.move = null;
        from.home = made.home;
        from.elsewhere = made.elsewhere;
        if (from != this) {
          from.successor = null;
          handOverTo(from);
          collection.accept(from);
        }
      }
    } finally {
      auditing.unlock();
    }
  }

  @Override
  void committed() {
    move = null;
  }

  @Override
  public int reshapings() {
    HashTree next = successor;
    return super.reshapings() + (next != null && next.edits() != editsOfSuccessor ? 1 : 0);
  }

  @Override
  void willChange() {
    if (successor != null) {
      throw new ConcurrentModificationException(
          "The first store has put the keys into another order. Take a new iterator.");
    }
    super.willChange();
    move = null;
    renewSignatures();
  }

  @Override
  public List<FieldDefinition> fields() {
    List<FieldDefinition> fields = super.fields();
    fields.add(Signatures.FIELD);
    fields.add(FieldDefinition.builtIn("foreignIds", boolean.class));
    return fields;
  }

  @Override
  public List<@Nullable Object> state() {
    List<@Nullable Object> state = super.state();
    state.add(signatures.toString());
    state.add(hasForeignIds);
    return state;
  }

  @Override
  public void restore(Object collection, StoredFields state, LazyOwner storage) {
    super.restore(collection, state, storage);
    signatures.restore(state);
    hasForeignIds = state.<Boolean>get("foreignIds");
    home = storage;
    elsewhere = null;
    strays = null;
    if (hasIdentities()) {
      holdIdSource();
    }
  }
}
