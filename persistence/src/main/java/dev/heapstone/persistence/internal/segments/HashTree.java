package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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

  private static final String IDENTITY = ":identity";

  private final ReentrantLock auditing = new ReentrantLock();
  private volatile @Nullable Audit audit = new Audit();

  /** The storage whose ids the hashes are made of, and another that this was written to. */
  private volatile @Nullable LazyOwner home;

  private volatile @Nullable LazyOwner elsewhere;

  /** The signatures of the key classes, as they were when the keys were put in. */
  private String signatures = "";

  private final Set<KeyClass> signed = new HashSet<>();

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
    signatures = "";
    signed.clear();
    hasForeignIds = false;
  }

  private void sign(KeyClass type) {
    if (signed.add(type) && !signatures().contains(type.signature())) {
      signatures = (signatures + " " + type.signature()).strip();
    }
  }

  private List<String> signatures() {
    return signatures.isEmpty() ? List.of() : List.of(signatures.split(" ", -1));
  }

  private boolean isInDoubt(LazyOwner storage) {
    return audit == null
        && (hasForeignIds || !signatures().stream().allMatch(stored -> holds(stored, storage)));
  }

  private static boolean holds(String signature, LazyOwner storage) {
    Class<?> found = storage.findClass(signature.substring(0, Math.max(0, signature.indexOf(':'))));
    KeyClass type =
        found == null || found.isInterface() || found.isPrimitive() ? null : KeyClass.of(found);
    return type != null
        && type.way != KeyClass.Way.OWN_HASH_CODE
        && type.signature().equals(signature);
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
                  + " They are found, but each start reads all keys for that. Put the content into a"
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
      hasForeignIds |= signatures.contains(IDENTITY);
      audit = null;
      home = other;
      elsewhere = null;
    }
    return home;
  }

  @Override
  public List<@Nullable Object> freeze(LazyOwner storage) {
    LazyOwner before = home();
    if (storage != before && storage.isOpen()) {
      if (before != null && before.isOpen()) {
        elsewhere = storage;
      } else {
        moveTo(storage);
      }
    }
    List<@Nullable Object> state = super.freeze(storage);
    state.set(
        state.size() - 1, hasForeignIds || (storage != home && signatures.contains(IDENTITY)));
    return state;
  }

  @Override
  public void leaveStorage() {
    moveTo(null);
  }

  private void moveTo(@Nullable LazyOwner storage) {
    // Without a storage there is no audit.
    boolean rehashes = signatures.contains(IDENTITY) || storage == null;
    List<@Nullable Object> rows = new ArrayList<>();
    for (int index = 0; rehashes && index < size(); index++) {
      rows.add(key(index));
      rows.add(value(index));
    }
    home = storage;
    if (rehashes) {
      clear();
      for (int i = 0; i < rows.size(); i += 2) {
        add(rows.get(i), rows.get(i + 1));
      }
    }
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
    fields.add(FieldDefinition.builtIn("keyClasses", String.class));
    fields.add(FieldDefinition.builtIn("foreignIds", boolean.class));
    return fields;
  }

  @Override
  public List<@Nullable Object> state() {
    List<@Nullable Object> state = super.state();
    state.add(signatures);
    state.add(hasForeignIds);
    return state;
  }

  @Override
  public void restore(StoredFields state, LazyOwner storage) {
    super.restore(state, storage);
    // Within a cycle, a long string may be null at first.
    signatures = Objects.requireNonNullElse(state.get("keyClasses"), "");
    hasForeignIds = state.<Boolean>get("foreignIds");
    home = storage;
    elsewhere = null;
    audit = null;
  }
}
