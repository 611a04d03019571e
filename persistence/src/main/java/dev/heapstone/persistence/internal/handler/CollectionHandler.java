package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.recipes.CollectionKind;
import dev.heapstone.persistence.internal.recipes.JdkCollections;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A collection or map of {@link JdkCollections}, or a subclass of one. Its record has the options,
 * then a subclass's fields, and then the content.
 */
final class CollectionHandler extends TypeHandler {

  private static final @Nullable Object[] NO_OPTIONS = {};

  private final CollectionKind kind;
  private final @Nullable Subclass subclass;
  private final boolean isMap;
  private final boolean placesMembers;
  private final boolean isConcurrent;
  private final boolean isSynchronized;
  private final Slot optionSlot = new Slot(Slot.Follows.NOTHING, false);
  private final Slot keySlot = new Slot();
  private final Slot valueSlot = new Slot();

  CollectionHandler(CollectionKind kind, @Nullable Subclass subclass) {
    super(
        define(kind, subclass),
        kind.maker() instanceof CollectionKind.Factory ? Shape.CONTAINER : Shape.IMMUTABLE);
    this.kind = kind;
    this.subclass = subclass;
    isMap = kind.is(Map.class);
    placesMembers = isMap || kind.is(Set.class);
    isConcurrent = kind.name().startsWith("java.util.concurrent.") || kind.is(WeakHashMap.class);
    isSynchronized = kind.is(Vector.class) || kind.is(Hashtable.class);
  }

  private static TypeDefinition define(CollectionKind kind, @Nullable Subclass subclass) {
    List<FieldDefinition> fields = new ArrayList<>();
    for (CollectionKind.Option option : kind.options()) {
      fields.add(FieldDefinition.builtIn(option.name(), option.type()));
    }
    if (subclass != null) {
      fields.addAll(subclass.fields.definition().fields());
    }
    return new TypeDefinition(
        subclass == null ? kind.name() : subclass.type.getName(),
        fields,
        kind.is(Map.class) ? List.of(column("key"), column("value")) : List.of(column("element")),
        List.of());
  }

  private static FieldDefinition column(String name) {
    return FieldDefinition.builtIn(name, Object.class);
  }

  private Object content(Object instance) {
    return subclass == null ? instance : subclass.overrides.bypass(instance);
  }

  private Rows rows(Object instance) {
    if (!isSynchronized) {
      return Rows.of(content(instance), isConcurrent);
    }
    synchronized (instance) {
      return Rows.of(content(instance), false);
    }
  }

  @Override
  public void write(Object instance, RecordWriter out) throws IllegalAccessException {
    Rows rows = rows(instance);
    if (instance instanceof IdentityHashMap<?, ?>) {
      checkKeysHaveIdentity(instance, rows);
    }
    for (int i = 0; i < kind.options().size(); i++) {
      Object option = kind.options().get(i).getter().apply(instance);
      FieldKind optionKind = definition().fields().get(i).kind();
      if (optionKind == FieldKind.REFERENCE) {
        out.writeReference(option, optionSlot);
      } else {
        optionKind.write(requireNonNull(option), out.bytes());
      }
    }
    if (subclass != null) {
      subclass.fields.write(instance, out);
    }
    out.writeUnsigned(rows.keys.length);
    out.writeColumn(rows.keys, keySlot);
    out.writeColumn(rows.values, valueSlot);
  }

  private static void checkKeysHaveIdentity(Object instance, Rows rows) {
    Object key = rows.keyWithoutIdentity();
    if (key != null) {
      throw new Refusal(
          instance.getClass(),
          "One of its keys is a "
              + key.getClass().getName()
              + ", whose identity is not stored. Use a HashMap.");
    }
  }

  @Override
  public Object create(RecordReader in) throws ReflectiveOperationException {
    @Nullable Object[] options =
        kind.options().isEmpty() ? NO_OPTIONS : new Object[kind.options().size()];
    for (int i = 0; i < options.length; i++) {
      FieldDefinition option = definition().fields().get(i);
      options[i] =
          option.kind() == FieldKind.REFERENCE ? in.readRow() : in.readBoxed(option.kind());
      if (options[i] == RecordReader.DELETED) {
        throw new IllegalStateException(
            "its "
                + option.name()
                + " is of a deleted class. Map that class to another, or add a converter for it.");
      }
    }
    if (subclass != null) {
      return subclass.allocate(options);
    }
    if (kind.maker() instanceof CollectionKind.Factory factory) {
      return factory.make(options, in.readRowCount());
    }
    Rows rows = Rows.read(isMap, in);
    return ((CollectionKind.Builder) kind.maker()).build(options, rows.keys, rows.values);
  }

  @Override
  public void fill(Object instance, RecordReader in) throws IllegalAccessException {
    if (shape() == Shape.IMMUTABLE) {
      return;
    }
    fillFields(instance, in);
    Rows rows = Rows.read(isMap, in);
    int size = rows.replaceContentOf(content(instance));
    if (subclass != null) {
      // The JDK's own methods call overrides, such as removeEldestEntry, which may count.
      in.rewind();
      fillFields(instance, in);
    }
    if (size != rows.keys.length) {
      shrunk(instance, "only " + size + " of its " + rows.keys.length + " keys are distinct", rows);
    }
  }

  private void fillFields(Object instance, RecordReader in) throws IllegalAccessException {
    skipFields(0, kind.options().size(), in);
    if (subclass != null) {
      subclass.fields.fill(instance, in);
    }
  }

  private void shrunk(Object instance, String problem, Rows rows) {
    // A concurrent map lists a key twice if it is removed and put again while the map is read.
    boolean losesNothing =
        isConcurrent
            || instance instanceof EnumSet<?>
            || (instance instanceof HashSet<?>
                && Arrays.stream(rows.keys).allMatch(CollectionHandler::isOnlyContent));
    if (!losesNothing) {
      throw new IllegalStateException(
          problem
              + (subclass != null && isMap ? " or were kept by removeEldestEntry" : "")
              + ", so the others would be lost. Their equals or compareTo must tell them apart by"
              + " fields that are stored.");
    }
    LoggerFactory.getLogger(CollectionHandler.class)
        .warn("A {} merges equal keys: {}", definition().name(), problem);
  }

  private static boolean isOnlyContent(@Nullable Object key) {
    return key == null
        || Values.isValue(key)
        || ((key instanceof Collection<?> || key instanceof Map<?, ?>)
            && Reflection.isPlatform(key.getClass()));
  }

  private void skipFields(int from, int to, RecordReader in) {
    for (int i = from; i < to; i++) {
      in.skipField(definition().fields().get(i).kind());
    }
  }

  @Override
  public int neededFields() {
    return kind.options().size();
  }

  @Override
  public boolean placesMembers() {
    return placesMembers;
  }

  @Override
  public boolean keepsOrder(Object instance) {
    return !placesMembers
        || instance instanceof LinkedHashMap<?, ?>
        || instance instanceof LinkedHashSet<?>
        || instance instanceof CopyOnWriteArraySet<?>;
  }

  @Override
  public boolean readsParts() {
    return subclass != null
        || kind.type() == PriorityQueue.class
        || kind.type() == PriorityBlockingQueue.class
        || kind.type() == DelayQueue.class;
  }

  @Override
  public boolean findsMembers(Object instance, RecordReader in) {
    Collection<?> members = members(instance);
    skipFields(0, definition().fields().size(), in);
    @Nullable Object[] keys = Rows.read(isMap, in).keys;
    for (Object key : keys) {
      if (!members.contains(key)) {
        return false;
      }
    }
    return members.size() == keys.length;
  }

  @Override
  public void placeMembersAgain(Object instance) {
    if (!placesMembers) {
      return;
    }
    Rows rows = rows(instance);
    if (members(instance).containsAll(Arrays.asList(rows.keys))) {
      return;
    }
    if (shape() == Shape.IMMUTABLE) {
      LoggerFactory.getLogger(CollectionHandler.class)
          .warn(
              "A {} does not find its changed members until the application is restarted",
              definition().name());
    } else {
      rows.replaceContentOf(content(instance));
    }
  }

  private Collection<?> members(Object instance) {
    return isMap ? ((Map<?, ?>) content(instance)).keySet() : (Collection<?>) content(instance);
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    String step = rows(instance).stepTo(referent, isMap);
    if (step != null) {
      return step;
    }
    int field = Rows.indexOf(referent, parts(instance).toArray());
    return field >= 0 && field < definition().fields().size()
        ? "." + definition().fields().get(field).name()
        : "[?]";
  }

  @Override
  public List<@Nullable Object> neededParts(Object instance) {
    if (shape() == Shape.IMMUTABLE) {
      return parts(instance);
    }
    return options(instance);
  }

  private List<@Nullable Object> options(Object instance) {
    List<@Nullable Object> options = new ArrayList<>();
    for (CollectionKind.Option option : kind.options()) {
      options.add(option.getter().apply(instance));
    }
    return options;
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    List<@Nullable Object> parts = options(instance);
    if (subclass != null) {
      parts.addAll(subclass.fields.parts(instance));
    }
    Rows rows = rows(instance);
    Collections.addAll(parts, rows.keys);
    Collections.addAll(parts, rows.values);
    return parts;
  }
}
