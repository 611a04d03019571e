package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.handler.Failures;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One load: builds each entity after all that it refers to, and leaves cycles to {@link Cycle}. So
 * outside a cycle a record's constructor, a {@code hashCode} or a comparator sees only complete
 * objects.
 *
 * <p>Nothing enters the registry before {@link #publish}: a load that fails leaves no trace, and no
 * other thread can reach what it is building. If application code asks for a {@link Lazy} while it
 * runs, that nested load joins this one.
 */
final class Load implements RecordReader.Entities {
  private static final int PAGE_BITS = 6;

  private final Loader loader;

  private final RecordSource source;
  private final RecordStore store;
  private final LongMap<@Nullable Node[]> nodes = new LongMap<>();
  private final List<Node> entered = new ArrayList<>();
  private final List<Node> copied = new ArrayList<>();
  private final ByteSource body = new ByteSource();
  private final LongList referents = new LongList();
  private RecordReader reader;

  /** While set, an entity that does not exist yet is read as null. */
  private boolean lenient;

  /** All that this load has created; kept only once a constructor has replaced a component. */
  private @Nullable Set<@Nullable Object> instances;

  private boolean hasNested;
  private @Nullable RuntimeException nestedFailure;

  Load(Loader loader, RecordStore store) {
    this.loader = loader;

    source = store.source();
    this.store = store;
    reader = new RecordReader(loader.dictionary, loader.values, this);
  }

  /** Has an entity loaded into this instance, unless another one was named for it before. */
  boolean fillInPlace(long id, Object instance) {
    @Nullable Node[] page = page(id);
    if (page[at(id)] == null) {
      Node node = new Node(id);
      node.instance = instance;
      node.awaits = Walk.Kind.LOAD;
      page[at(id)] = node;
    }
    return node(id).instance == instance;
  }

  Object resolve(long id) {
    if (id <= 0) {
      throw missing(id);
    }
    Node node = node(id);
    new Walk(Walk.Kind.LOAD) {
      @Override
      void enter(Node next) {
        read(next);
      }

      @Override
      void found(List<Node> component) {
        build(component);
      }
    }.from(node);
    return instanceOf(node);
  }

  Object resolveNested(long id) {
    RecordReader outer = reader;
    reader = new RecordReader(loader.dictionary, loader.values, this);
    hasNested = true;
    try {
      return resolve(id);
    } catch (RuntimeException e) {
      // The caller may swallow this, but what was half built must not be published.
      nestedFailure = e;
      throw e;
    } finally {
      reader = outer;
    }
  }

  /** A record's type number. The rest of it is then what {@link #reader(long)} reads. */
  long fetch(long id) {
    if (!source.read(id, body)) {
      throw missing(id);
    }
    return body.readUnsigned();
  }

  RecordReader reader(long id) {
    return reader.at(id, body.array(), body.position(), body.end());
  }

  TypeDictionary dictionary() {
    return loader.dictionary;
  }

  private void read(Node node) {
    long type = fetch(node.id);
    node.bytes = body.array();
    node.start = body.position();
    node.end = body.end();
    try {
      node.handler = loader.dictionary.handler(type);
      if (node.handler.loadsReferents()) {
        findEdges(node);
      }
    } catch (RuntimeException | LinkageError e) {
      throw failure(node, e);
    }
    entered.add(node);
    if (node.instance == null
        && node.needed == 0
        && node.handler().shape() != TypeHandler.Shape.IMMUTABLE) {
      create(node);
    }
  }

  private void findEdges(Node node) {
    TypeHandler handler = node.handler();
    referents.truncate(0);
    References.inFields(handler.definition(), node.id, body, referents);
    int needed = handler.shape() == TypeHandler.Shape.CONTAINER ? referents.size() : 0;
    References.inColumns(handler.definition(), node.id, store.highestId(), body, referents);
    if (handler.shape() == TypeHandler.Shape.IMMUTABLE) {
      needed = referents.size();
    }
    int count = 0;
    for (int i = 0; i < referents.size(); i++) {
      Node referent = node(referents.get(i));
      if (!referent.complete) {
        if (count == 0) {
          node.edges = new Node[referents.size() - i];
        }
        node.edges[count++] = referent;
        node.needed += i < needed ? 1 : 0;
      }
    }
    if (count < node.edges.length) {
      node.edges = Arrays.copyOf(node.edges, count);
    }
  }

  private void build(List<Node> component) {
    Node first = component.get(0);
    if (component.size() > 1 || refersToItself(first)) {
      new Cycle(this, component).build();
      component.forEach(Node::markComplete);
      return;
    }
    if (first.instance == null) {
      create(first);
    }
    fill(first);
    first.markComplete();
  }

  private static boolean refersToItself(Node node) {
    for (Node edge : node.edges) {
      if (edge == node) {
        return true;
      }
    }
    return false;
  }

  void create(Node node) {
    try {
      node.instance = node.handler().create(reader(node));
      if (instances != null) {
        instances.add(node.instance);
      }
    } catch (RuntimeException | ReflectiveOperationException | LinkageError e) {
      throw failure(node, e);
    }
  }

  void fill(Node node) {
    if (node.handler().shape() == TypeHandler.Shape.IMMUTABLE) {
      return;
    }
    try {
      node.handler().fill(instanceOf(node), reader(node));
      for (int i = 0; i < node.copies.size(); i++) {
        node.handler().fill(node.copies.get(i), reader(node));
      }
    } catch (RuntimeException | ReflectiveOperationException e) {
      throw failure(node, e);
    }
  }

  /** Fills a plain object, with null for what does not exist yet. */
  void fillAsFarAsPossible(Node node) {
    lenient = true;
    try {
      fill(node);
    } finally {
      lenient = false;
    }
  }

  boolean findsMembers(Node node) {
    try {
      return !node.handler().placesMembers()
          || node.handler().findsMembers(instanceOf(node), reader(node));
    } catch (RuntimeException e) {
      throw failure(node, e);
    }
  }

  void publish() {
    if (hasNested) {
      placeMembersAgain();
    }
    if (nestedFailure != null) {
      throw nestedFailure;
    }
    int published = 0;
    try {
      for (; published < entered.size(); published++) {
        Node node = entered.get(published);
        loader.registry.register(node.id, instanceOf(node));
      }
    } catch (OutOfMemoryError e) {
      // Half a graph in the registry would later be completed with duplicates.
      for (int i = 0; i < published; i++) {
        loader.registry.forget(entered.get(i).id);
      }
      throw e;
    }
    for (Node node : copied) {
      for (Object copy : node.copies) {
        loader.registry.register(node.id, copy);
      }
    }
  }

  /** A hash that looks behind a Lazy can have seen objects that the walk had not finished. */
  private void placeMembersAgain() {
    for (int i = 0; i < entered.size() && nestedFailure == null; i++) {
      Node node = entered.get(i);
      if (node.handler().placesMembers() && !findsMembers(node)) {
        fill(node);
        if (!findsMembers(node)) {
          Cycle.warnOfLostMembers(node);
        }
      }
    }
  }

  @Override
  public @Nullable Object get(long id) {
    Node node = node(id);
    return lenient ? node.instance : instanceOf(node);
  }

  /**
   * A defensive copy takes over the id, so that changing and storing it has an effect. The original
   * keeps the id too, for whoever else refers to it.
   */
  @Override
  public void kept(long id, Object component) {
    Node node = node(id);
    Object given = instanceOf(node);
    if (component == given || component.getClass() != given.getClass() || isEntity(component)) {
      return;
    }
    if (node.copies.isEmpty()) {
      node.copies = new ArrayList<>();
      copied.add(node);
    }
    node.copies.add(component);
  }

  /** A constructor that swaps its arguments, say, has made no copy. */
  private boolean isEntity(Object object) {
    if (instances == null) {
      instances = Collections.newSetFromMap(new IdentityHashMap<>());
      for (Node node : entered) {
        instances.add(node.instance);
      }
    }
    return instances.contains(object) || loader.registry.find(object) != 0;
  }

  @Override
  public LazyOwner lazyOwner() {
    return loader;
  }

  private RecordReader reader(Node node) {
    return reader.at(node.id, node.bytes, node.start, node.end);
  }

  private Node node(long id) {
    @Nullable Node[] page = page(id);
    Node node = page[at(id)];
    if (node == null) {
      node = new Node(id);
      node.instance = loader.registry.get(id);
      node.complete = node.instance != null;
      node.awaits = node.complete ? null : Walk.Kind.LOAD;
      page[at(id)] = node;
    }
    return node;
  }

  private @Nullable Node[] page(long id) {
    @Nullable Node[] page = nodes.get(id >> PAGE_BITS);
    if (page == null) {
      page = new Node[1 << PAGE_BITS];
      nodes.put(id >> PAGE_BITS, page);
    }
    return page;
  }

  private static int at(long id) {
    return (int) id & ((1 << PAGE_BITS) - 1);
  }

  private static Object instanceOf(Node node) {
    if (node.instance == null) {
      throw new IllegalStateException(
          "it needs object " + node.id + ", which cannot be built first");
    }
    return node.instance;
  }

  private static PersistenceException missing(long id) {
    return new PersistenceException("No object has the id " + id + ".");
  }

  private RuntimeException failure(Node node, Throwable cause) {
    if (nestedFailure != null) {
      return nestedFailure;
    }
    String type = node.handler == null ? "" : ", a " + node.handler.definition().name();
    return new PersistenceException(
        "Cannot load object " + node.id + type + ": " + Failures.describe(cause), cause);
  }
}
