package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Rows by index, in a B+ tree whose segments are each behind a {@link Lazy}.
 *
 * <p>A segment that a storer has seen, or that was loaded, never changes: a change copies it and
 * the branches above it. So a plain store of the collection writes just the new segments, a changed
 * segment cannot be unloaded as its {@code Lazy} is not stored, and a failed or late commit needs
 * no care.
 *
 * <p>Any number of threads may read and store at once, while none changes it.
 */
public class SegmentTree {

  private static final int LARGEST_SEGMENT_SIZE = 100_000_000;
  private static final int BRANCH_SIZE = 64;

  /** Tells the rows before some place in the order from the rest. */
  interface Bound {
    boolean isAfter(Segment segment, int row);
  }

  /** Takes the rows of a tree. */
  public interface Visitor {
    void visit(int index, @Nullable Object key, @Nullable Object value);
  }

  private interface Edit {
    void apply(Segment leaf, int row);
  }

  /** A leaf, and the index of its first row. */
  private record Finger(Segment leaf, int start) {}

  private @Nullable Lazy<Segment> root;
  private int size;
  private int leaves;
  private int maxSegmentSize;
  private Residents residents;
  private @Nullable Object edition;
  private int reshapings;
  private final Pin pin = new Pin();
  private Runnable onRestore = () -> {};

  /** The leaf last read. A racing reader at worst finds its own again. */
  private @Nullable Finger finger;

  public SegmentTree(int maxSegmentSize, Residents residents) {
    this.maxSegmentSize = checked(maxSegmentSize);
    this.residents = residents;
  }

  private static int checked(int maxSegmentSize) {
    if (maxSegmentSize < 1 || maxSegmentSize > LARGEST_SEGMENT_SIZE) {
      throw new IllegalArgumentException(
          "The segment size must be from 1 to "
              + LARGEST_SEGMENT_SIZE
              + ", but is "
              + maxSegmentSize);
    }
    return maxSegmentSize;
  }

  public final int size() {
    return size;
  }

  public final int segmentCount() {
    return leaves;
  }

  public final int maxSegmentSize() {
    return maxSegmentSize;
  }

  /** Changes whenever rows get other indexes. */
  public int reshapings() {
    return reshapings;
  }

  final int edits() {
    return pin.edits();
  }

  /** For a collection that counts its reshapings itself. */
  public final void onRestore(Runnable action) {
    onRestore = action;
  }

  /** Empty ones with the same limits. */
  final Residents newResidents() {
    return new Residents(residents.keepLoaded, residents.idleMs);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"}) // as it was put in
  public final <V extends @Nullable Object> V value(int index) {
    Finger at = find(index);
    return (V) at.leaf.values[index - at.start];
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"}) // as it was put in
  public final <K extends @Nullable Object> K key(int index) {
    Finger at = find(index);
    return (K) at.leaf.keys[index - at.start];
  }

  final int hash(int index) {
    Finger at = find(index);
    return at.leaf.hashes[index - at.start];
  }

  private Finger find(int index) {
    Finger last = finger;
    if (last != null && index >= last.start && index - last.start < last.leaf.size) {
      return last;
    }
    Objects.checkIndex(index, size);
    int start = 0;
    Lazy<Segment> lazy = root;
    Segment segment = open(lazy, size);
    while (segment.isBranch()) {
      int row = segment.rowOf(index - start);
      start += segment.totalBefore(row);
      lazy = segment.child(row);
      segment = open(lazy, segment.counts[row]);
    }
    return use(requireNonNull(lazy), segment, start);
  }

  /** The number of rows that a bound is after. */
  final int countBefore(Bound bound) {
    int start = 0;
    Lazy<Segment> lazy = root;
    for (int count = size; count > 0; ) {
      Segment segment = open(lazy, count);
      int rows = rowsBefore(bound, segment);
      if (!segment.isBranch()) {
        use(requireNonNull(lazy), segment, start);
        return start + rows;
      }
      int row = Math.max(rows - 1, 0);
      start += segment.totalBefore(row);
      lazy = segment.child(row);
      count = segment.counts[row];
    }
    return start;
  }

  int rowsBefore(Bound bound, Segment segment) {
    int low = 0;
    for (int high = segment.size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (bound.isAfter(segment, middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static Segment open(@Nullable Lazy<Segment> lazy, int count) {
    boolean wasLoaded = Lazy.isLoaded(lazy);
    Segment segment = Lazy.get(lazy);
    if (segment == null || (!wasLoaded && segment.total() != count)) {
      throw new PersistenceException(
          "A segment of this lazy collection should have "
              + count
              + " elements, but "
              + (segment == null ? "is missing" : "has " + segment.total())
              + ". Its table was edited, or a salvage has lost it.");
    }
    return segment;
  }

  private Finger use(Lazy<Segment> lazy, Segment leaf, int start) {
    Finger found = new Finger(leaf, start);
    if (pin.isStored(lazy)) {
      residents.used(lazy);
    }
    // Within a load, a Lazy does not keep what it gives, as that load may yet fail.
    finger = lazy.isLoaded() ? found : null;
    return found;
  }

  /** Visits the rows that are in memory, and loads nothing. */
  public final void visitLoaded(Visitor visitor) {
    visitLoaded(Lazy.peek(root), 0, visitor);
  }

  private static void visitLoaded(@Nullable Segment segment, int start, Visitor visitor) {
    for (int row = 0; segment != null && row < segment.size; row++) {
      if (segment.isBranch()) {
        visitLoaded(Lazy.peek(segment.child(row)), start + segment.totalBefore(row), visitor);
      } else {
        Object key = segment instanceof Segment.Entries ? segment.keys[row] : null;
        visitor.visit(start + row, key, segment.values[row]);
      }
    }
  }

  /**
   * Returns the value before. The same value is a change too, so that it stays in memory until a
   * commit.
   */
  public final <V extends @Nullable Object> V setValue(int index, V value) {
    V before = value(index);
    edit(index, 0, (leaf, row) -> leaf.values[row] = value);
    return before;
  }

  public final void insert(int index, int hash, @Nullable Object key, @Nullable Object value) {
    if (index < 0 || index > size) {
      throw new IndexOutOfBoundsException("Index " + index + " out of bounds for length " + size);
    } else if (size == Integer.MAX_VALUE) {
      throw new IllegalStateException("A lazy collection holds " + size + " elements at most.");
    }
    if (size == 0) {
      root = adopt(newLeaf());
    }
    edit(index, 1, (leaf, row) -> leaf.insert(row, hash, key, value));
  }

  public void remove(int index) {
    edit(Objects.checkIndex(index, size), -1, Segment::remove);
  }

  public void clear() {
    willChange();
    root = null;
    finger = null;
    size = 0;
    leaves = 0;
    reshapings++;
    residents.droppedAll();
    pin.emptied();
  }

  void willChange() {
    pin.edited();
  }

  Segment newLeaf() {
    return new Segment.Elements();
  }

  /** All loading comes before the edit, so a failure leaves the content as it was. */
  private void edit(int index, int growth, Edit edit) {
    willChange();
    finger = null;
    root = editable(root, size);
    Segment top = root.get();
    editBelow(top, index, growth, index == size, edit);
    if (top.size > limit(top)) {
      Segment above = new Segment.Branch();
      above.insert(0, 0, null, root);
      mend(above, 0, top, index == size);
      root = adopt(above);
    } else if (top.isBranch() && top.size == 1) {
      root = top.child(0);
    }
    size += growth;
    reshapings += growth == 0 ? 0 : 1;
    if (size == 0) {
      clear();
    }
  }

  private void editBelow(Segment segment, int index, int growth, boolean appends, Edit edit) {
    if (!segment.isBranch()) {
      edit.apply(segment, index);
      return;
    }
    int row = segment.rowOf(index);
    if (growth < 0 && !editableChild(segment, row).isBranch()) {
      if (fitOneLeaf(segment, row - 1)) {
        merge(segment, --row);
      } else if (fitOneLeaf(segment, row)) {
        merge(segment, row);
      }
    }
    Segment child = editableChild(segment, row);
    editBelow(child, index - segment.totalBefore(row), growth, appends, edit);
    mend(segment, row, child, appends);
  }

  private boolean fitOneLeaf(Segment branch, int row) {
    return row >= 0
        && row + 1 < branch.size
        && branch.counts[row] + branch.counts[row + 1] <= maxSegmentSize - maxSegmentSize / 4;
  }

  private void merge(Segment branch, int row) {
    Segment next = open(branch.child(row + 1), branch.counts[row + 1]);
    editableChild(branch, row).append(next, 0);
    branch.counts[row] += next.size;
    drop(branch, row + 1, next);
  }

  /** Brings a row up to its child, which has changed. */
  private void mend(Segment branch, int row, Segment child, boolean appends) {
    if (child.size == 0) {
      drop(branch, row, child);
      return;
    }
    if (child.size > limit(child)) {
      int kept = appends ? child.size - 1 : child.size / 2;
      Segment rest = child.copyFrom(kept);
      branch.insert(row + 1, 0, null, adopt(rest));
      child.truncate(kept);
      describe(branch, row + 1, rest);
    }
    describe(branch, row, child);
  }

  void describe(Segment branch, int row, Segment child) {
    branch.counts[row] = child.total();
  }

  private void drop(Segment branch, int row, Segment child) {
    retire(requireNonNull(branch.child(row)), child);
    branch.remove(row);
  }

  private int limit(Segment segment) {
    return segment.isBranch() ? BRANCH_SIZE : maxSegmentSize;
  }

  private Segment editableChild(Segment branch, int row) {
    Lazy<Segment> lazy = editable(branch.child(row), branch.counts[row]);
    branch.values[row] = lazy;
    return lazy.get();
  }

  private Lazy<Segment> editable(@Nullable Lazy<Segment> lazy, int count) {
    Segment segment = open(lazy, count);
    if (edition != null && segment.edition == edition) {
      return requireNonNull(lazy);
    }
    Lazy<Segment> copy = adopt(segment.copyFrom(0));
    retire(requireNonNull(lazy), segment);
    return copy;
  }

  private Lazy<Segment> adopt(Segment segment) {
    edition = edition != null ? edition : new Object();
    segment.edition = edition;
    Lazy<Segment> lazy = Lazy.Reference(segment);
    if (!segment.isBranch()) {
      residents.created(lazy);
      leaves++;
    }
    return lazy;
  }

  private void retire(Lazy<Segment> lazy, Segment segment) {
    if (!segment.isBranch()) {
      residents.dropped(lazy);
      leaves--;
    }
  }

  /** The fields of the collection's record. */
  public List<FieldDefinition> fields() {
    return new ArrayList<>(
        List.of(
            FieldDefinition.builtIn("size", int.class),
            FieldDefinition.builtIn("segmentCount", int.class),
            FieldDefinition.builtIn("maxSegmentSize", int.class),
            FieldDefinition.builtIn("keepLoaded", int.class),
            FieldDefinition.builtIn("idleMs", long.class),
            FieldDefinition.builtIn("root", Lazy.class)));
  }

  /** Their values. */
  public List<@Nullable Object> state() {
    return new ArrayList<>(
        Arrays.asList(size, leaves, maxSegmentSize, residents.keepLoaded, residents.idleMs, root));
  }

  /** The state for a storer, whose segments do not change from now on. */
  public List<@Nullable Object> freeze(LazyOwner storage) {
    edition = null;
    return state();
  }

  /**
   * What to run after the commit of the state as it is now. It unloads what that has made storable.
   */
  public final Runnable onCommit(Object collection, LazyOwner storage) {
    int edits = pin.edits();
    boolean isEmpty = size == 0;
    return () -> {
      if (storage.isOpen()) {
        pin.stored(collection, storage, edits, isEmpty);
        residents.committed(pin);
        finger = null;
      }
    };
  }

  /**
   * The tree that the collection is to use for a storage, or for none. Readers may go on with this
   * one.
   */
  public SegmentTree treeFor(@Nullable LazyOwner storage) {
    if (storage == null) {
      pin.leaveStorage();
      enterLeaves(root);
    }
    return this;
  }

  private void enterLeaves(@Nullable Lazy<Segment> lazy) {
    Segment segment = Lazy.peek(lazy);
    for (int row = 0; segment != null && segment.isBranch() && row < segment.size; row++) {
      enterLeaves(segment.child(row));
    }
    if (segment != null && !segment.isBranch()) {
      residents.created(requireNonNull(lazy));
    }
  }

  /** Takes a stored state. */
  public void restore(Object collection, StoredFields state, LazyOwner storage) {
    clear();
    pin.stored(collection, storage, pin.edits(), state.<Integer>get("size") == 0);
    onRestore.run();
    edition = null;
    size = state.<Integer>get("size");
    leaves = state.<Integer>get("segmentCount");
    maxSegmentSize = checked(state.<Integer>get("maxSegmentSize"));
    residents = new Residents(state.<Integer>get("keepLoaded"), state.<Long>get("idleMs"));
    root = state.get("root");
  }
}
