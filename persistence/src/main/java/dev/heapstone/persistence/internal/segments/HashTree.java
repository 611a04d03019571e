package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.Arrays;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Rows in the order of their keys' {@link LastingHash}es, which are stored with them.
 *
 * <p>A key that is found is found. That one is missing is only said once each key is known to lie
 * under the hash that it has today: because the signatures of the key classes are as stored, or
 * else by an {@link Audit}. Reading never moves a key.
 */
public final class HashTree extends SegmentTree {
  /** What reading all keys has shown. */
  private static final class Audit {
    /** For each misplaced key, its hash today in the high half and its stored one in the low. */
    long[] strays = {};

    /** If none is misplaced, what can replace the signatures at the next change. */
    @Nullable Set<KeyClass> classes;
  }

  /** The digest of a class with identities of which not all have ids. */
  private static final String BY_SOME_IDS = "identities";

  private final ReentrantLock auditing = new ReentrantLock();
  private volatile @Nullable Audit audit = new Audit();

  /** The storage whose ids the hashes are made of, and another that this was written to. */
  private volatile @Nullable LazyOwner home;

  private volatile @Nullable LazyOwner elsewhere;

  private final Signatures signatures = new Signatures();
  private final Set<KeyClass> signed = new HashSet<>();

  /** The tree that has taken this one's place, and its edits at that time. */
  private volatile @Nullable HashTree successor;

  private int editsOfSuccessor;

  /** Whether some hashes are made of another storage's ids. */
  private boolean hasForeignIds;

  /** See {@link LastingHash#needsKeyInMemory}. */
  private final Set<@Nullable Object> held = Collections.newSetFromMap(new IdentityHashMap<>(0));

  public HashTree(int maxSegmentSize, Residents residents) {
    super(maxSegmentSize, residents);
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
    long[] strays = audit().strays;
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
    insert(countUpTo(hash.value), hash.value, key, value);
    changed();
    hash.classes.forEach(this::sign);
    if (hash.needsKeyInMemory) {
      held.add(key);
    }
  }

  @Override
  public void remove(int index) {
    Object key = key(index);
    super.remove(index);
    held.remove(key);
    changed();
  }

  @Override
  public void clear() {
    super.clear();
    held.clear();
    unsign();
    audit = new Audit();
  }

  private void changed() {
    Audit last = audit;
    Set<KeyClass> classes = last == null ? null : last.classes;
    if (classes != null) {
      audit = new Audit();
      unsign();
      classes.forEach(this::sign);
    }
  }

  private void unsign() {
    signatures.clear();
    signed.clear();
    hasForeignIds = false;
  }

  private void sign(KeyClass type) {
    if (signed.add(type)) {
      signatures.add(type.type, digest(type, home));
    }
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
    return audit == null
        && (hasForeignIds
            || signatures.hasDigest(KeyClass.UNKNOWN)
            || signatures.hasDigest(BY_SOME_IDS)
            || !signatures.allHold(
                storage, (type, digest) -> digest(KeyClass.of(type), storage).equals(digest)));
  }

  private Audit audit() {
    Audit done = audit;
    if (done != null) {
      return done;
    }
    LazyOwner storage = requireNonNull(home);

    auditing.lock();
    try {
      done = audit;
      if (done == null) {
        done = isInDoubt(storage) ? readAllKeys(storage) : new Audit();
        audit = done;
      }
      return done;
    } finally {
      auditing.unlock();
    }
  }

  private Audit readAllKeys(LazyOwner storage) {
    LongList strays = new LongList();
    Set<KeyClass> classes = new LinkedHashSet<>();
    for (int index = 0; index < size(); index++) {
      Object key = key(index);
      LastingHash hash = new LastingHash(key, storage, true);
      classes.addAll(hash.classes);
      if (hash.needsKeyInMemory) {
        held.add(key);
      }
      if (hash.value != hash(index)) {
        strays.add((long) hash.value << 32 | Integer.toUnsignedLong(hash(index)));
      }
    }
    Audit result = new Audit();
    result.strays = strays.toArray();
    Arrays.sort(result.strays);
    result.classes = result.strays.length == 0 ? classes : null;
    if (result.strays.length > 0) {
      LoggerFactory.getLogger(HashTree.class)
          .warn(
              "{} of the {} keys of a lazy map or set have another hash than they were stored with."
                  + " They are found, but each start reads all keys for that. Make their hashCode"
                  + " the same in every JVM, or make them records, and then put the content into a"
                  + " new collection. The key classes are {}",
              result.strays.length,
              size(),
              classes.stream().map(type -> type.type.getName()).toList());
    }
    return result;
  }

  /** Segments come from the other storage once this one is shut down. */
  private @Nullable LazyOwner home() {
    LazyOwner other = elsewhere;
    if (other != null && other.isOpen() && !requireNonNull(home).isOpen()) {
      hasForeignIds |= hasIdentities();
      audit = null;
      home = other;
      elsewhere = null;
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
  public SegmentTree treeFor(@Nullable LazyOwner storage) {
    if (storage != null && (storage == home() || !storage.isOpen())) {
      return this;
    }
    auditing.lock();
    try {
      LazyOwner before = home();
      if (successor != null) {
        return successor;
      } else if (storage != null && before != null && before.isOpen()) {
        elsewhere = storage == before ? elsewhere : storage;
      } else if (storage == null || hasIdentities()) {
        return rehashedFor(storage);
      } else {
        home = storage;
      }
      return this;
    } finally {
      auditing.unlock();
    }
  }

  private HashTree rehashedFor(@Nullable LazyOwner storage) {
    HashTree next = new HashTree(maxSegmentSize(), newResidents());
    next.home = storage;
    for (int index = 0; index < size(); index++) {
      next.add(key(index), value(index));
    }
    editsOfSuccessor = next.edits();
    successor = next;
    return next;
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
  }

  @Override
  Segment newLeaf() {
    return new Segment.Entries();
  }

  @Override
  void describe(Segment branch, int row, Segment child) {
    super.describe(branch, row, child);
    branch.hashes[row] = child.hashes[0];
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
    audit = null;
  }
}
