package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.classes.Refusals;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.segments.Segment;
import dev.heapstone.persistence.internal.segments.SegmentTree;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A lazy collection: the state of its {@link SegmentTree}. */
final class LazyCollectionHandler extends TypeHandler {
  static final String PACKAGE = "dev.heapstone.persistence.collections";

  private final Supplier<Object> blank;
  private final Field tree;
  private final List<String> names;
  private final Slot slot = new Slot();

  private LazyCollectionHandler(Supplier<Object> blank, Field tree, Object sample) {
    super(
        TypeDefinition.ofFields(sample.getClass().getName(), treeOf(sample, tree).fields()),
        Shape.OBJECT);
    this.blank = blank;
    this.tree = tree;
    names = definition().fields().stream().map(FieldDefinition::name).toList();
  }

  /** The handler for a lazy collection or a segment, else null. */
  static @Nullable TypeHandler named(String name) {
    return switch (name) {
      case PACKAGE + ".LazyArrayList" -> of(LazyArrayList::new);
      case PACKAGE + ".LazyHashMap" -> of(LazyHashMap::new);
      case PACKAGE + ".LazyHashSet" -> of(LazyHashSet::new);
      case PACKAGE + ".LazyTreeMap" -> of(LazyTreeMap::new);
      case PACKAGE + ".Elements" -> new SegmentHandler(name, Segment.Elements::new, "element");
      case PACKAGE + ".Entries" ->
          new SegmentHandler(name, Segment.Entries::new, "value", "key", "hash");
      case PACKAGE + ".Branch" ->
          new SegmentHandler(name, Segment.Branch::new, "segment", "key", "hash", "count");
      default -> null;
    };
  }

  static String nameOfSegment(Class<?> type) {
    return PACKAGE + "." + type.getSimpleName();
  }

  /** For a class that has no handler. */
  static void checkIsNoView(Class<?> type) {
    if (type.getPackageName().equals(PACKAGE)
        && !LazySegmentUnloader.class.isAssignableFrom(type)) {
      throw new Refusal(type, Refusals.VIEW);
    }
  }

  /** The tree is no part of the API, so it is taken from its field. */
  private static TypeHandler of(Supplier<Object> blank) {
    Object sample = blank.get();
    Field tree =
        Reflection.instanceFields(sample.getClass()).stream()
            .filter(field -> SegmentTree.class.isAssignableFrom(field.getType()))
            .findFirst()
            .orElseThrow();
    tree.setAccessible(true);
    return new LazyCollectionHandler(blank, tree, sample);
  }

  private static SegmentTree treeOf(Object collection, Field tree) {
    return (SegmentTree) requireNonNull(XReflect.getFieldValue(tree, collection));
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    SegmentTree own = moveTo(out.storage(), instance);
    out.afterRefusal(() -> own.moveBack(other -> setTree(instance, other)));
    out.writeFields(definition(), own.freeze(out.storage()), slot);
    out.afterCommit(own.onCommit(instance, out.storage()));
  }

  private SegmentTree moveTo(@Nullable LazyOwner storage, Object instance) {
    treeOf(instance, tree).moveTo(storage, other -> setTree(instance, other));
    return treeOf(instance, tree);
  }

  private void setTree(Object instance, SegmentTree other) {
    try {
      tree.set(instance, other);
    } catch (IllegalAccessException e) {
      throw new LinkageError("the field was opened", e);
    }
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    return treeOf(instance, tree).state();
  }

  @Override
  public Object create(RecordReader in) {
    return blank.get();
  }

  @Override
  public void fill(Object instance, RecordReader in) {
    List<@Nullable Object> values = new ArrayList<>();
    definition().fields().forEach(field -> values.add(in.readBoxed(field.kind())));
    treeOf(instance, tree).restore(instance, new Fields(names, values), in.entities().lazyOwner());
  }

  @Override
  public void leaveStorage(Object instance) {
    moveTo(null, instance);
  }

  /** What puts a stored collection back to its state of now, should it change. */
  Runnable resetter(Object instance, LazyOwner storage) {
    SegmentTree own = treeOf(instance, tree);
    List<@Nullable Object> state = own.freeze(storage);
    return () -> {
      if (!own.state().equals(state)) {
        own.restore(instance, new Fields(names, state), storage);
      }
    };
  }

  @Override
  public boolean showsFields() {
    return false;
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    return referent instanceof Lazy<?> ? "" : ".comparator";
  }

  @Override
  public Steps steps(Object instance) {
    List<@Nullable Object> parts = new ArrayList<>();
    IntList indexes = new IntList();
    treeOf(instance, tree)
        .visitLoaded(
            (index, key, value) -> {
              parts.add(key);
              parts.add(value);
              indexes.add(index);
            });
    return new Steps(
        parts,
        part -> {
          int index = indexes.get(part / 2);
          if (!(instance instanceof Map<?, ?>)) {
            return "[" + index + "]";
          }
          return part % 2 == 0
              ? ".keys[" + index + "]"
              : Rows.stepToValue(parts.get(part - 1), index);
        });
  }
}
