package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Multimap;
import com.google.common.graph.GraphBuilder;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.persistence.Storer;
import java.io.ByteArrayInputStream;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.io.Serializable;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EventObject;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings({"unused", "serial"})
class RefusalTest extends StorageTestBase {
  static final class Shop {
    final List<Order> orders = new ArrayList<>();
  }

  static final class Order {
    Object worker;
  }

  static class Unserializable {
    int state;
  }

  static final class OwnError extends Unserializable implements Externalizable {
    transient int more;

    OwnError(int more) {
      this.more = more;
    }

    @Override
    public void writeExternal(ObjectOutput out) {}

    @Override
    public void readExternal(ObjectInput in) {}
  }

  record Wrapping(Object content) {}

  static final class Token {
    static final Token NONE = new Token();

    private Token() {}
  }

  static final class Exported implements Serializable {
    private Object writeReplace() {
      return new ArrayList<>();
    }
  }

  record Exporter(Exported exported) {}

  static final class Vanishing implements Serializable {
    private Object writeReplace() {
      return null;
    }
  }

  @Test
  void givesThePathAndLeavesNoTrace() throws IOException {
    Shop shop = new Shop();
    EmbeddedStorageManager storage = start(shop);
    long size = logSize();
    Set<String> types = storage.typeDictionary().typeNames();
    shop.orders.addAll(List.of(new Order(), new Order()));
    shop.orders.get(1).worker = Thread.currentThread();
    Storer eager = storage.createEagerStorer();

    assertThatThrownBy(() -> eager.store(shop))
        .isInstanceOfSatisfying(
            PersistenceExceptionTypeNotPersistable.class,
            e -> assertThat(e.getType()).isEqualTo(Thread.class))
        .hasMessageStartingWith(
            "Cannot store Shop.orders[1].worker: a java.lang.Thread cannot be persisted. Mark the"
                + " field transient");
    eager.commit();

    assertThat(logSize()).isEqualTo(size);
    assertThat(storage.typeDictionary().typeNames()).isEqualTo(types);
    shop.orders.get(1).worker = "nobody";
    storage.store(shop.orders);
    assertThat(reopenedRoot(shop).orders)
        .extracting(order -> order.worker)
        .containsExactly(null, "nobody");
  }

  static Stream<Arguments> refused() {
    Runnable lambda = () -> {};
    List<String> list = new ArrayList<>(List.of("a", "b"));
    Map<String, String> map = new HashMap<>(Map.of("a", "b"));
    IdentityHashMap<String, String> identities = new IdentityHashMap<>();
    identities.put("a", "b");
    Multimap<String, Object> knot = ArrayListMultimap.create();
    knot.put("a", new Wrapping(knot));
    return Stream.of(
        arguments(lambda, "Lambdas and proxies"),
        arguments(new TreeSet<>(Comparator.comparing(String::length)), "Write a named class"),
        arguments(
            Proxy.newProxyInstance(
                null, new Class<?>[] {Runnable.class}, (proxy, method, all) -> "proxy"),
            "Lambdas and proxies"),
        arguments(new LongAccumulator(Long::max, 0), "Lambdas and proxies"),
        arguments(new Thread() {}, "belongs to this run"),
        arguments(new ByteArrayInputStream(new byte[0]), "belongs to this run"),
        arguments(new Socket(), "belongs to this run"),
        arguments(ClassLoader.getSystemClassLoader(), "belongs to this run"),
        arguments(new CompletableFuture<>(), "belongs to this run"),
        arguments(Stream.of(1), "belongs to this run"),
        arguments(list.iterator(), "Store its collection and a position"),
        arguments(list.subList(0, 1), "live view"),
        arguments(List.of(1, 2, 3).subList(0, 2), "live view"),
        arguments(map.keySet(), "live view"),
        arguments(map.values(), "live view"),
        arguments(Collections.unmodifiableSet(map.keySet()), "live view"),
        arguments(new TreeSet<>(list).headSet("b"), "live view"),
        arguments(knot.get("a"), "live view"),
        arguments(knot.keySet(), "live view"),
        arguments(map.entrySet().iterator().next(), "Map.entry(key, value)"),
        arguments(identities, "identity is not stored"),
        arguments(DateTimeFormatter.ofPattern("yyyy"), "Store the pattern"),
        arguments(ByteBuffer.allocateDirect(1), "Store a heap buffer"),
        arguments(new StringJoiner(","), "register a type handler"),
        arguments(new EventObject("source") {}, "does not keep its source"),
        arguments(new OwnError(1), "what deserialization needs"),
        arguments(new Exporter(new Exported()), "come back as a java.util.ArrayList"),
        arguments(new Exported[] {new Exported()}, "come back as a java.util.ArrayList"),
        arguments(new Vanishing(), "come back as null"),
        arguments(
            JsonNodeFactory.instance.objectNode().put("price", BigDecimal.TEN), "Store the text"),
        arguments(CacheBuilder.newBuilder().build(), "would come back empty"),
        arguments(
            GraphBuilder.directed().<String>immutable().putEdge("a", "b").build(),
            "an edge's direction"),
        arguments(new Token(), "taken for a singleton"),
        arguments(knot, "Put a plain object"));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("refused")
  void saysWhy(Object object, String reason) {
    assertThatThrownBy(() -> start(new Box<>(object)))
        .isInstanceOf(PersistenceExceptionTypeNotPersistable.class)
        .hasMessageContainingAll("Box.value", reason);
    assertThat(reopen().<Object>root()).isNull();
  }

  @Test
  void pathsGoThroughEveryContainer() {
    Object graph =
        new Box<>(
            Map.of(
                "line\nbreak",
                new Object[] {null, Optional.of(Lazy.Reference(Set.of(new Thread())))}));
    assertThatThrownBy(() -> start(graph))
        .hasMessageStartingWith(
            "Cannot store Box.value[\"line?break\"][1].get().get()[0]: a java.lang.Thread");
  }

  @Test
  void aLongPathIsShortened() {
    Object chain =
        Stream.<Object>iterate(new Thread(), Box::new).skip(1000).findFirst().orElseThrow();
    assertThatThrownBy(() -> start(chain)).hasMessageContaining(".value (984 more steps) .value");
  }

  @Test
  void theManagerItselfIsRefused() {
    EmbeddedStorageManager storage = start((Object) null);
    assertThatThrownBy(() -> storage.store(new Box<>(storage)))
        .hasMessageContaining("part of the running storage");
  }
}
