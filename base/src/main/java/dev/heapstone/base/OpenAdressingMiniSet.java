package dev.heapstone.base;

import dev.heapstone.base.internal.views.ConstSet;
import dev.heapstone.base.internal.views.OldSet;
import dev.heapstone.base.internal.views.SetView;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A set that compares by identity, and has no order. Sets themselves are equal by identity too.
 *
 * <p>It is one array with linear probing, of which at most half is in use. A removed element leaves
 * a mark until its slot is taken again or the array is rebuilt, so removing never moves the others
 * under an iterator.
 */
public final class OpenAdressingMiniSet<E extends @Nullable Object> implements XCollection<E> {
  private static final int LIMIT = 1 << 29;
  private static final Object NULL = new Object();
  private static final Object REMOVED = new Object();

  private @Nullable Object[] slots;
  private int size;

  /** The slots that hold an element or a mark. */
  private int used;

  /** No element is before this slot. Iterators advance it, which keeps repeated fetching linear. */
  private int first;

  /** An empty set. */
  public OpenAdressingMiniSet() {
    this(0);
  }

  private OpenAdressingMiniSet(long capacity) {
    slots = slotsFor(capacity);
  }

  /** An empty set. */
  public static <E extends @Nullable Object> OpenAdressingMiniSet<E> New() {
    return new OpenAdressingMiniSet<>();
  }

  /**
   * An empty set with room for this many elements.
   *
   * @throws IllegalArgumentException if that is negative or above the {@link #maximumCapacity}
   */
  public static <E extends @Nullable Object> OpenAdressingMiniSet<E> New(int initialCapacity) {
    return new OpenAdressingMiniSet<>(initialCapacity);
  }

  /** A set of these elements. */
  public static <E extends @Nullable Object> OpenAdressingMiniSet<E> New(
      XGettingCollection<? extends E> elements) {
    return elements.iterate(new OpenAdressingMiniSet<E>(Math.min(elements.size(), LIMIT)));
  }

  private static @Nullable Object[] slotsFor(long capacity) {
    return new Object[2 * Elements.capacityFor(capacity, LIMIT)];
  }

  private static Object keyOf(@Nullable Object element) {
    return element == null ? NULL : element;
  }

  /** The slot that has a key, or else the empty one where it belongs. */
  private int slotOf(Object key) {
    int mask = slots.length - 1;
    int slot = System.identityHashCode(key) & mask;
    while (slots[slot] != null && slots[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** Takes a mark too, or else a key that comes and goes would leave an ever longer run of them. */
  private int freeSlotFor(Object key) {
    int mask = slots.length - 1;
    int slot = System.identityHashCode(key) & mask;
    while (slots[slot] != null && slots[slot] != REMOVED) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** The first slot from this one on that has an element, or else the count of slots. */
  private int nextFrom(int start) {
    int slot = start;
    while (slot < slots.length && (slots[slot] == null || slots[slot] == REMOVED)) {
      slot++;
    }
    return slot;
  }

  private void rebuild(long capacity) {
    @Nullable Object[] before = slots;
    slots = slotsFor(capacity);
    for (Object key : before) {
      if (key != null && key != REMOVED) {
        slots[slotOf(key)] = key;
      }
    }
    used = size;
    first = 0;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public boolean contains(E element) {
    return slots[slotOf(keyOf(element))] != null;
  }

  @Override
  public boolean containsId(E element) {
    return contains(element);
  }

  @Override
  public boolean containsAll(XGettingCollection<? extends E> elements) {
    return elements.applies(this::contains);
  }

  @Override
  public long count(E element) {
    return contains(element) ? 1 : 0;
  }

  @Override
  public @Nullable E seek(E sample) {
    return contains(sample) ? sample : null;
  }

  @Override
  public boolean add(E element) {
    Object key = keyOf(element);
    if (slots[slotOf(key)] != null) {
      return false;
    }
    int slot = freeSlotFor(key);
    if (slots[slot] == null && used == currentCapacity()) {
      // With a third free afterwards, adding and removing by turns rebuilds seldom.
      long roomy = Math.min(Math.max(currentCapacity(), size + size / 2), LIMIT);
      rebuild(Math.max(size + 1, roomy));
      slot = slotOf(key);
    }
    used += slots[slot] == null ? 1 : 0;
    slots[slot] = key;
    first = Math.min(first, slot);
    size++;
    return true;
  }

  @Override
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final OpenAdressingMiniSet<E> addAll(E... elements) {
    XCollection.super.addAll(elements);
    return this;
  }

  @Override
  public OpenAdressingMiniSet<E> addAll(E[] elements, int offset, int length) {
    XCollection.super.addAll(elements, offset, length);
    return this;
  }

  @Override
  public OpenAdressingMiniSet<E> addAll(XGettingCollection<? extends E> elements) {
    XCollection.super.addAll(elements);
    return this;
  }

  @Override
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final OpenAdressingMiniSet<E> putAll(E... elements) {
    XCollection.super.putAll(elements);
    return this;
  }

  @Override
  public OpenAdressingMiniSet<E> putAll(E[] elements, int offset, int length) {
    XCollection.super.putAll(elements, offset, length);
    return this;
  }

  @Override
  public OpenAdressingMiniSet<E> putAll(XGettingCollection<? extends E> elements) {
    XCollection.super.putAll(elements);
    return this;
  }

  /** Adds an element. Returns it if the set already had it, and otherwise null. */
  public @Nullable E addGet(E element) {
    return add(element) ? null : element;
  }

  /** The same as {@link #addGet}. */
  public @Nullable E putGet(E element) {
    return addGet(element);
  }

  /** Adds an element, and returns the set's own instance, which by identity is that element. */
  public E deduplicate(E element) {
    add(element);
    return element;
  }

  /** The same as {@link #seek}, as an element can only replace itself. */
  public @Nullable E replace(E element) {
    return seek(element);
  }

  @Override
  public boolean removeOne(E element) {
    int slot = slotOf(keyOf(element));
    if (slots[slot] == null) {
      return false;
    }
    slots[slot] = REMOVED;
    size--;
    return true;
  }

  @Override
  public long remove(E element) {
    return removeOne(element) ? 1 : 0;
  }

  @Override
  public @Nullable E retrieve(E element) {
    return removeOne(element) ? element : null;
  }

  /** Tests all elements before it removes any, so nothing changes if the predicate throws. */
  @Override
  public long removeBy(Predicate<? super E> predicate) {
    return filterTo(new BulkList<E>(), predicate).countBy(this::removeOne);
  }

  @Override
  public void clear() {
    Arrays.fill(slots, null);
    size = 0;
    used = 0;
  }

  @Override
  public long maximumCapacity() {
    return LIMIT;
  }

  @Override
  public long currentCapacity() {
    return slots.length / 2;
  }

  @Override
  public OpenAdressingMiniSet<E> ensureCapacity(long capacity) {
    if (capacity > currentCapacity() - (used - size)) {
      rebuild(Math.max(capacity, currentCapacity()));
    }
    return this;
  }

  @Override
  public long optimize() {
    rebuild(size);
    return currentCapacity();
  }

  /** The copy has the same order of iteration. */
  @Override
  public OpenAdressingMiniSet<E> copy() {
    OpenAdressingMiniSet<E> copy = new OpenAdressingMiniSet<>();
    copy.slots = slots.clone();
    copy.size = size;
    copy.used = used;
    return copy;
  }

  @Override
  public XGettingCollection<E> view() {
    return new SetView<>(this);
  }

  @Override
  public XGettingCollection<E> immure() {
    return new ConstSet<>(copy());
  }

  /** {@inheritDoc} It compares by identity, as the keys of an {@link IdentityHashMap} do. */
  @Override
  public Set<E> old() {
    return new OldSet<>(this);
  }

  /** Removing during an iteration is safe. After adding, it may repeat or miss elements. */
  @Override
  public Iterator<E> iterator() {
    // Threads that only read all write the same value.
    first = nextFrom(first);
    return new Cursor();
  }

  @Override
  public String toString() {
    return old().toString();
  }

  private final class Cursor implements Iterator<E> {
    private int slot = first;
    private @Nullable Object current;

    @Override
    public boolean hasNext() {
      slot = nextFrom(slot);
      return slot < slots.length;
    }

    @Override
    public E next() {
      if (!hasNext()) {
        throw new NoSuchElementException("The set has no further element");
      }
      current = slots[slot++];
      return elementOf(current);
    }

    @Override
    public void remove() {
      if (current == null) {
        throw new IllegalStateException("Call next() first");
      }
      removeOne(elementOf(current));
      current = null;
    }

    @SuppressWarnings("unchecked") // all other keys were added as elements
    private E elementOf(Object key) {
      return key == NULL ? Elements.none() : (E) key;
    }
  }
}
