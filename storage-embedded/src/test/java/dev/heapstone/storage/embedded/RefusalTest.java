package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.persistence.Storer;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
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

  static final class OwnList extends ArrayList<String> {}

  static final class WritesItself implements Serializable {
    transient int state;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeInt(state);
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
            "Cannot store Shop.orders[1].worker: a java.lang.Thread cannot be persisted. Mark the field transient");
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
    return Stream.of(
        arguments(lambda, "Lambdas and proxies"),
        arguments(new OwnList(), "inherits the private state of java.util.ArrayList"),
        arguments(new WritesItself(), "writes itself"),
        arguments(new AtomicInteger(), "use one of the supported types"),
        arguments(
            Collections.unmodifiableList(new ArrayList<>()), "use one of the supported types"),
        arguments(new BigDecimal(1) {}, "inherits the private state"));
  }

  @ParameterizedTest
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
                new Object[] {null, Optional.of(Lazy.Reference(Set.of(new Random())))}));
    assertThatThrownBy(() -> start(graph))
        .hasMessageStartingWith(
            "Cannot store Box.value[\"line?break\"][1].get().get()[0]: a java.util.Random");
  }

  @Test
  void aLongPathIsShortened() {
    Object chain =
        Stream.<Object>iterate(new Random(), Box::new).skip(1000).findFirst().orElseThrow();
    assertThatThrownBy(() -> start(chain)).hasMessageContaining(".value (984 more steps) .value");
  }

  @Test
  void theManagerItselfIsRefused() {
    EmbeddedStorageManager storage = start((Object) null);
    assertThatThrownBy(() -> storage.store(new Box<>(storage)))
        .hasMessageContaining("part of the running storage");
  }
}
