package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows by index, in a B+ tree whose segments are each behind a {@link Lazy}.
 *
 * <p>A segment that a storer has seen, or that was loaded, never changes: a change copies it and
 * the branches above it. So a plain store of the collection writes just the new segments, a changed
 * segment cannot be unloaded as its {@code Lazy} is not stored, and a failed or late commit needs
 * no care.
 *
 * <p>An edit happens whole or not at all, even if the heap or the stack runs out. One that fits
 * into segments that are still changeable is made there, in steps that cannot fail. Any other is
 * made in a {@link TreeCopy}.
 *
 * <p>Any number of threads may read and store at once, while none changes it.
 */
public class SegmentTree {

  private static final int LARGEST_SEGMENT_SIZE = 100_000_000;

  /** What orders the rows, and so what a branch repeats of each child's first row. */
  enum Order {
    BY_INDEX,
    BY_HASH,
    BY_KEY
  }

  /** Tells the rows before some place in the order from the rest. */
  interface Bound {
    boolean isAfter(Segment segment, int row);
  }

  /** Takes the rows of a tree. */
  public interface Visitor {
    void visit(int index, @Nullable Object key, @Nullable Object value);
  }

  /** Takes the keys of a tree, in order. */
  interface KeyVisitor {
    void visit(@Nullable Object key, int hash);
  }

  /** A leaf, and the index of its first row. */
  private record Finger(Lazy<Segment> lazy, Segment leaf, int start) {}

  final Order order;

  private @Nullable Lazy<Segment> root;
  private int size;
  private int leaves;
  private int maxSegmentSize;
  private Residents residents;

  /** The segments of this edition have not been seen by a storer, and can be changed in place. */
  private @Nullable Object edition;

  private int reshapings;
  private final Pin pin = new Pin();
  private Runnable onRestore = () -> {};

  /** The leaf last read. A racing reader at worst finds its own again. */
  private @Nullable Finger finger;

  public SegmentTree(int maxSegmentSize, Residents residents) {
    this(Order.BY_INDEX, maxSegmentSize, residents);
  }

  SegmentTree(Order order, int maxSegmentSize, Residents residents) {
    this.order = order;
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
    if (last != null
        && index >= last.start
        && index - last.start < last.leaf.size
        && last.lazy.peek() == last.leaf) {
      return last;
    }
    Objects.checkIndex(index, size);
    int start = 0;
    Lazy<Segment> lazy = root;
    Segment segment = Segment.open(lazy, size);
    while (segment.isBranch()) {
      int row = segment.rowOf(index - start);
      start += segment.totalBefore(row);
      lazy = segment.child(row);
      segment = Segment.open(lazy, segment.counts[row]);
    }
    return use(requireNonNull(lazy), segment, start);
  }

  /** The number of rows that a bound is after. */
  final int countBefore(Bound bound) {
    int start = 0;
    Lazy<Segment> lazy = root;
    for (int count = size; count > 0; ) {
      Segment segment = Segment.open(lazy, count);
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

  private Finger use(Lazy<Segment> lazy, Segment leaf, int start) {
    Finger found = new Finger(lazy, leaf, start);
    if (pin.isStored(lazy)) {
      residents.used(lazy);
    }
    // Within a load, a Lazy does not keep what it gives, as that load may yet fail.
    moveFinger(lazy.isLoaded() ? found : null);
    return found;
  }

  /** A loop may have changed an element of the last leaf after that was unloaded. */
  private void moveFinger(@Nullable Finger next) {
    Finger last = finger;
    if (last != null && !last.lazy.isLoaded() && last.lazy instanceof LazyReference<?> lazy) {
      lazy.dropped(last.leaf);
    }
    finger = next;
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

  /** Visits all keys. It loads no value, and leaves no leaf in memory that was not there. */
  final void visitKeys(KeyVisitor visitor) {
    if (size > 0) {
      visitKeys(root, size, visitor);
    }
  }

  private static void visitKeys(@Nullable Lazy<Segment> lazy, int count, KeyVisitor visitor) {
    Segment segment = Segment.openKeys(lazy, count);
    for (int row = 0; row < segment.size; row++) {
      if (segment.isBranch()) {
        visitKeys(segment.child(row), segment.counts[row], visitor);
      } else {
        visitor.visit(segment.keys[row], segment.hashes[row]);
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
    checkCanInsert(index, 1);
    edit(index, 1, (leaf, row) -> leaf.insert(row, hash, key, value));
  }

  /** Inserts all of these values, or none. */
  public final void insertAll(int index, @Nullable Object[] values) {
    checkCanInsert(index, values.length);
    if (values.length > 0
        && !tryInPlace(index, values.length, (leaf, row) -> leaf.insertAll(row, values))) {
      TreeCopy copy = copy();
      for (int i = 0; i < values.length; i++) {
        Object value = values[i];
        copy.edit(index + i, 1, (leaf, row) -> leaf.insert(row, 0, null, value));
      }
      willChange();
      take(copy);
    }
  }

  /** Replaces the values from the first row on: all of them, or none. */
  public final void setAll(@Nullable Object[] values) {
    TreeCopy copy = copy();
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      copy.edit(Objects.checkIndex(i, size), 0, (leaf, row) -> leaf.values[row] = value);
    }
    willChange();
    take(copy);
  }

  private void checkCanInsert(int index, int count) {
    if (index < 0 || index > size) {
      throw new IndexOutOfBoundsException("Index " + index + " out of bounds for length " + size);
    } else if (count > Integer.MAX_VALUE - size) {
      throw new IllegalStateException(
          "A lazy collection holds " + Integer.MAX_VALUE + " elements at most.");
    }
  }

  public void remove(int index) {
    edit(Objects.checkIndex(index, size), -1, Segment::remove);
  }

  public void clear() {
    willChange();
    moveFinger(null);
    root = null;
    size = 0;
    leaves = 0;
    reshapings++;
    residents.droppedAll();
    pin.emptied();
  }

  void willChange() {
    pin.edited();
  }

  final Segment newLeaf() {
    return order == Order.BY_INDEX ? new Segment.Elements() : new Segment.Entries();
  }

  private void edit(int index, int growth, TreeCopy.Edit edit) {
    if (!tryInPlace(index, growth, edit)) {
      TreeCopy copy = copy();
      copy.edit(index, growth, edit);
      willChange();
      take(copy);
    }
  }

  private boolean tryInPlace(int index, int growth, TreeCopy.Edit edit) {
    moveFinger(null);
    boolean isDone = editInPlace(Lazy.peek(root), index, growth, edit);
    if (isDone && growth != 0) {
      size += growth;
      reshapings++;
    }
    return isDone;
  }

  /** Returns false, and does nothing, if a segment would have to be copied, split or merged. */
  private boolean editInPlace(
      @Nullable Segment segment, int index, int growth, TreeCopy.Edit edit) {
    if (segment == null || edition == null || segment.edition != edition) {
      return false;
    } else if (!segment.isBranch()) {
      if (segment.size + growth > maxSegmentSize || segment.size + growth == 0) {
        return false;
      }
      willChange();
      edit.apply(segment, index);
      return true;
    }
    int row = segment.rowOf(index);
    Segment child = Lazy.peek(segment.child(row));
    if (child == null
        || (growth < 0
            && !child.isBranch()
            && (fitOneLeaf(segment, row - 1) || fitOneLeaf(segment, row)))
        || !editInPlace(child, index - segment.totalBefore(row), growth, edit)) {
      return false;
    }
    // The leaf has changed, so nothing is called from here on: the stack may be full.
    segment.counts[row] += growth;
    if (order == Order.BY_HASH) {
      segment.hashes[row] = child.hashes[0];
    } else if (order == Order.BY_KEY) {
      segment.keys[row] = child.keys[0];
    }
    return true;
  }

  /** Whether the leaves in this row of a branch and in the next are small enough to be merged. */
  final boolean fitOneLeaf(Segment branch, int row) {
    return row >= 0
        && row + 1 < branch.size
        && branch.counts[row] + branch.counts[row + 1] <= maxSegmentSize - maxSegmentSize / 4;
  }

  private TreeCopy copy() {
    edition = edition != null ? edition : new Object();
    return new TreeCopy(this, root, edition);
  }

  private void take(TreeCopy copy) {
    moveFinger(null);
    reshapings += copy.size == size ? 0 : 1;
    root = copy.root;
    size = copy.size;
    leaves = copy.leaves;
    try {
      copy.replaced.forEach(residents::dropped);
      for (Lazy<Segment> created : copy.created) {
        if (!created.get().isBranch()) {
          residents.created(created);
        }
      }
      if (size == 0) {
        pin.emptied();
      }
    } catch (OutOfMemoryError | StackOverflowError e) {
      // The edit has happened. A leaf that the residents miss is unloaded as any idle Lazy is.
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
        moveFinger(null);
        committed();
      }
    };
  }

  /** A commit has stored the tree. */
  void committed() {}

  /**
   * Makes the tree fit for a storage, or for none.
   *
   * @param collection takes the tree that the collection is to use, if that may be another one.
   *     Readers may go on with this one
   */
  public void moveTo(@Nullable LazyOwner storage, Consumer<SegmentTree> collection) {
    if (storage == null) {
      pin.leaveStorage();
      enterLeaves(root);
    }
  }

  /** Takes back a {@link #moveTo} for a call of {@code store} that has failed. */
  public void moveBack(Consumer<SegmentTree> collection) {}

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
    pin.restored(collection, storage, state.<Integer>get("size") == 0);
    onRestore.run();
    edition = null;
    size = state.<Integer>get("size");
    leaves = state.<Integer>get("segmentCount");
    maxSegmentSize = checked(state.<Integer>get("maxSegmentSize"));
    residents = new Residents(state.<Integer>get("keepLoaded"), state.<Long>get("idleMs"));
    root = state.get("root");
  }
}
