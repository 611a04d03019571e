package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A JDK collection or map, through its public API. {@link BuiltIns} has the table. */
final class CollectionHandler extends TypeHandler {
  /** The one field that a kind of collection may have beside its content. */
  record Option(String name, Function<Object, @Nullable Object> getter) {}

  /** Makes an empty collection. */
  interface Factory {
    Object make(@Nullable Object option, int size);
  }

  /** Makes an immutable collection. */
  interface Builder {
    Object build(@Nullable Object option, Rows rows);
  }

  private static final int LONGEST_KEY_IN_PATH = 40;

  private final boolean isMap;
  private final boolean placesMembers;
  private final @Nullable Option option;
  private final @Nullable Factory factory;
  private final @Nullable Builder builder;
  private final Slot optionSlot = new Slot();
  private final Slot keySlot = new Slot();
  private final Slot valueSlot = new Slot();

  static TypeHandler mutable(Class<?> type, @Nullable Option option, Factory factory) {
    return new CollectionHandler(type.getName(), type, option, factory, null);
  }

  static TypeHandler immutable(
      String name, Class<?> type, @Nullable Option option, Builder builder) {
    return new CollectionHandler(name, type, option, null, builder);
  }

  private CollectionHandler(
      String name,
      Class<?> type,
      @Nullable Option option,
      @Nullable Factory factory,
      @Nullable Builder builder) {
    super(define(name, type, option), factory != null ? Shape.CONTAINER : Shape.IMMUTABLE);
    this.isMap = Map.class.isAssignableFrom(type);
    this.placesMembers = isMap || Set.class.isAssignableFrom(type);
    this.option = option;
    this.factory = factory;
    this.builder = builder;
  }

  private static TypeDefinition define(String name, Class<?> type, @Nullable Option option) {
    return new TypeDefinition(
        name,
        option == null ? List.of() : List.of(field(option.name())),
        Map.class.isAssignableFrom(type)
            ? List.of(field("key"), field("value"))
            : List.of(field("element")),
        List.of());
  }

  private static FieldDefinition field(String name) {
    return FieldDefinition.builtIn(name, Object.class);
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    Rows rows = Rows.of(instance);
    if (option != null) {
      out.writeReference(option.getter().apply(instance), optionSlot);
    }
    out.bytes().writeUnsigned(rows.keys.length);
    out.writeColumn(rows.keys, keySlot);
    out.writeColumn(rows.values, valueSlot);
  }

  @Override
  public Object create(RecordReader in) {
    Object setting = option == null ? null : in.readReference();
    return factory != null
        ? factory.make(setting, in.readRowCount())
        : requireNonNull(builder).build(setting, Rows.read(isMap, in));
  }

  @Override
  @SuppressWarnings("unchecked") // element types are erased
  public void fill(Object instance, RecordReader in) {
    if (factory == null) {
      return;
    }
    Rows rows = readRows(in);
    int size;
    if (isMap) {
      Map<@Nullable Object, @Nullable Object> map =
          (Map<@Nullable Object, @Nullable Object>) instance;
      map.clear();
      for (int row = 0; row < rows.keys.length; row++) {
        map.put(rows.keys[row], rows.values[row]);
      }
      size = map.size();
    } else {
      Collection<@Nullable Object> collection = (Collection<@Nullable Object>) instance;
      collection.clear();
      Collections.addAll(collection, rows.keys);
      size = collection.size();
    }
    if (size != rows.keys.length) {
      merged(instance, "only " + size + " of its " + rows.keys.length + " keys are distinct", rows);
    }
  }

  private void merged(Object instance, String problem, Rows rows) {
    // A concurrent map lists a key twice if it is removed and put again while the map is read.
    boolean losesNothing =
        instance instanceof ConcurrentMap<?, ?>
            || (instance instanceof HashSet<?>
                && Arrays.stream(rows.keys).allMatch(CollectionHandler::isOnlyContent));
    if (!losesNothing) {
      throw new IllegalStateException(
          problem
              + ", so the others would be lost. Their equals or compareTo must tell them apart by fields that are stored.");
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

  private Rows readRows(RecordReader in) {
    if (option != null) {
      in.skipField(FieldKind.REFERENCE);
    }
    return Rows.read(isMap, in);
  }

  @Override
  public boolean placesMembers() {
    return placesMembers;
  }

  @Override
  public boolean findsMembers(Object instance, RecordReader in) {
    Collection<?> members = isMap ? ((Map<?, ?>) instance).keySet() : (Collection<?>) instance;
    @Nullable Object[] keys = readRows(in).keys;
    return members.size() == keys.length && members.containsAll(Arrays.asList(keys));
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    Rows rows = Rows.of(instance);
    int row = Rows.indexOf(referent, rows.keys);
    if (row >= 0) {
      return (isMap ? ".keys[" : "[") + row + "]";
    }
    row = Rows.indexOf(referent, rows.values);
    if (row < 0) {
      return option == null ? "[?]" : "." + option.name();
    }
    Object key = rows.keys[row];
    if (key instanceof String text) {
      String start = text.substring(0, Math.min(text.length(), LONGEST_KEY_IN_PATH));
      return "[\"" + start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "\"]";
    }
    if (key instanceof Enum<?> constant) {
      return "[" + constant.name() + "]";
    }
    return key instanceof Integer || key instanceof Long ? "[" + key + "]" : ".values[" + row + "]";
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    Rows rows = Rows.of(instance);
    List<@Nullable Object> parts = new ArrayList<>();
    if (option != null) {
      parts.add(option.getter().apply(instance));
    }
    Collections.addAll(parts, rows.keys);
    Collections.addAll(parts, rows.values);
    return parts;
  }
}
