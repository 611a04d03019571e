package dev.heapstone.storage.embedded.combined;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.storage.embedded.combined.Cells.Verb;
import dev.heapstone.storage.embedded.combined.Classes.Container;
import dev.heapstone.storage.embedded.combined.Classes.CustomKey;
import dev.heapstone.storage.embedded.combined.Classes.Label;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Makes random keys, values and objects, and tells the oracle of each object. */
final class Generator {
  private final Program p;
  private final List<Kind> kinds;
  private int numbers;

  Generator(Program p) {
    this.p = p;
    kinds = new ArrayList<>(p.someOf(Kind.values()));
    // Each program has these, and has more of them. A Lazy is what lets objects leave memory.
    kinds.addAll(List.of(Kind.LAZY, Kind.LAZY, Kind.PLAIN, Kind.CONTAINER, Kind.HANDLED));
  }

  /** A number that was never used, in no particular order. */
  private int freshNumber() {
    return ++numbers * 7919 % 100_003;
  }

  /** A key that a collection does not have yet, or an index at which to insert. */
  Object newKey(Thing collection, Map<Object, Object> cells) {
    if (collection.kind().isList()) {
      return p.random.nextInt(cells.size() + 1);
    } else if (collection.kind() == Kind.LAZY_TREE) {
      return collection.number() % 3 == 0 ? freshNumber() : new CustomKey(freshNumber());
    }
    return switch (p.random.nextInt(collection.kind() == Kind.MAP ? 3 : 5)) {
      case 0 -> freshNumber();
      case 1 -> new CustomKey(freshNumber());
      case 2 -> new Label(freshNumber());
      default -> {
        Thing known = p.pick.any(its -> its.kind() == Kind.PLAIN && !cells.containsKey(its));
        yield known != null && p.oneIn(2) ? known : create(Kind.PLAIN, 0);
      }
    };
  }

  /** Something for a cell: a value, an object that is then shared, or a new one of some depth. */
  Object value(Kind owner, Object key, int depth) {
    if (owner == Kind.LAZY_SET) {
      return Cells.PRESENT;
    } else if (owner == Kind.HANDLED || owner == Kind.LARGE_ARRAY) {
      return freshNumber();
    } else if (key.equals("next")) {
      return depth <= 0 ? null : thing(kind -> kind == Kind.NODE, Kind.NODE, depth);
    } else if (owner == Kind.WRAPPER) {
      return thing(kind -> kind.isCollection() && kind != Kind.WRAPPER, Kind.LIST, depth);
    } else if (depth <= 0 || (owner != Kind.LAZY && p.oneIn(4))) {
      return p.oneIn(5) ? null : p.oneIn(4) ? new Label(freshNumber()) : freshNumber();
    }
    return thing(p.oneIn(2) ? kind -> isTypical(owner, kind) : kind -> true, Kind.PLAIN, depth);
  }

  /** The pairs that the manual has rules for. They would be rare by chance alone. */
  private static boolean isTypical(Kind owner, Kind content) {
    return switch (owner) {
      case CONTAINER -> (content.isCollection() && !content.loads()) || content == Kind.NODE;
      case LIST, MAP -> content.isCollection();
      case ARRAY -> content.isArray();
      case LAZY -> content.isLazyCollection();
      default -> Set.of(Kind.LAZY, Kind.PLAIN, Kind.CONTAINER, Kind.HANDLED).contains(content);
    };
  }

  private Thing thing(Predicate<Kind> fits, Kind otherwise, int depth) {
    Thing shared = p.oneIn(5) ? p.pick.any(thing -> fits.test(thing.kind())) : null;
    Kind kind = p.oneOf(kinds.stream().filter(fits).toList());
    return shared != null ? shared : create(kind == null ? otherwise : kind, depth - 1);
  }

  Thing create(Kind kind, int depth) {
    Thing thing = new Thing(kind, ++numbers);
    Map<Object, Object> cells = new LinkedHashMap<>();
    Object object;
    if (kind.canChange()) {
      object = blank(thing);
      fill(thing, object, cells, depth);
    } else {
      for (String name : kind == Kind.RECORD ? List.of("first", "second") : List.of(Cells.TARGET)) {
        cells.put(name, value(kind, name, depth));
      }
      object = immutable(kind, cells.values().stream().map(p.instances::get).toArray());
    }
    int edit = kind.isLazyCollection() && !cells.isEmpty() ? p.oracle.tick() : 0;
    p.instances.add(thing, object);
    p.oracle.memory.put(thing, new State(cells, edit));
    p.log("%s = new %s", thing, cells);
    return thing;
  }

  private void fill(Thing thing, Object object, Map<Object, Object> cells, int depth) {
    Kind kind = thing.kind();
    List<Object> places = new ArrayList<>(Cells.read(object).keySet());
    int size = kind.isCollection() ? p.random.nextInt(kind.loads() ? 7 : 4) : places.size();
    for (int i = 0; i < size; i++) {
      Object key = !kind.isCollection() ? places.get(i) : kind.isList() ? i : newKey(thing, cells);
      Object value = value(kind, key, kind.loads() ? Math.min(depth, 1) : depth);
      cells.put(key, value);
      Cells.edit(object, Verb.INSERT, p.instances.get(key), p.instances.get(value));
    }
  }

  private Object blank(Thing thing) {
    int segmentSize = 1 + p.random.nextInt(4);
    LazySegmentUnloader unloader =
        p.oneIn(8) ? LazySegmentUnloader.Never() : LazySegmentUnloader.Default(p.random.nextInt(3));
    return switch (thing.kind()) {
      case PLAIN -> new Classes.Plain(thing.number());
      case EAGER -> new Classes.Eager();
      case HANDLED -> new Classes.Handled();
      case ARRAY -> new Object[2];
      case LARGE_ARRAY -> IntStream.range(0, 1100).map(i -> i * 0x9E3779B9).toArray();
      case LIST -> new ArrayList<>();
      case MAP -> new HashMap<>();
      case CONTAINER -> new Container();
      case NODE -> new Container.Node();
      case LAZY_LIST -> new LazyArrayList<>(segmentSize, unloader);
      case LAZY_MAP -> new LazyHashMap<>(segmentSize, unloader);
      case LAZY_SET -> new LazyHashSet<>(segmentSize, unloader);
      case LAZY_TREE -> new LazyTreeMap<>(segmentSize, unloader);
      case RECORD, WRAPPER, LAZY -> throw new IllegalArgumentException(thing + " is never blank");
    };
  }

  private static Object immutable(Kind kind, Object[] content) {
    if (kind == Kind.RECORD) {
      return new Classes.Pair(content[0], content[1]);
    } else if (kind == Kind.LAZY) {
      return Lazy.Reference(content[0]);
    } else if (content[0] instanceof Map<?, ?> map) {
      return Collections.synchronizedMap(map);
    }
    return content[0] instanceof Set<?> set
        ? Collections.synchronizedSet(set)
        : Collections.unmodifiableList((List<?>) content[0]);
  }
}
