package dev.heapstone.persistence.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.base.internal.collections.PagedArray;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RegistryTest {
  private final Registry registry = new Registry(0);

  @Test
  void findsEachObjectAndIdWhileItGrows() {
    List<Object> objects = Stream.generate(Object::new).limit(100_000).toList();
    Claims mine = new Claims();
    for (int i = 0; i < objects.size(); i++) {
      assertThat(registry.claim(new Object[] {objects.get(i)}, mine)).containsExactly(-(i + 1));
    }
    for (int i = 0; i < objects.size(); i++) {
      assertThat(registry.find(objects.get(i))).isEqualTo(i + 1);
      assertThat(registry.get(i + 1)).isSameAs(objects.get(i));
    }
  }

  @Test
  void anEntryGoesWithItsLastClaim() {
    Object object = new Object();
    List<Claims> storers = List.of(new Claims(), new Claims());
    for (Claims claims : storers) {
      assertThat(registry.claim(new Object[] {object}, claims)).containsExactly(-1);
    }
    assertThat(registry.areSole(storers.get(1))).isFalse();
    registry.release(storers.get(0), 0);
    assertThat(registry.find(object)).isOne();
    assertThat(registry.areSole(storers.get(1))).isTrue();
    registry.release(storers.get(1), 0);

    assertThat(registry.find(object)).isZero();
  }

  @Test
  void collectedObjectsLeaveNoPages() {
    long empty = registry.footprint();
    Object[] objects = Stream.generate(Object::new).limit(100_000).toArray();
    registry.registerAll(
        LongStream.rangeClosed(1, objects.length).toArray(), paged(objects), objects.length, false);
    assertThat(registry.footprint()).isGreaterThan(objects.length);
    Arrays.fill(objects, 1, objects.length, null);

    System.gc();
    registry.sweep();

    assertThat(registry.footprint()).isLessThan(2 * empty);
    assertThat(registry.find(objects[0])).isOne();
  }

  @Test
  void arrivalsAreFoundBeforeAndAfterTheyAreSettled() {
    Object[] objects = Stream.generate(Object::new).limit(1000).toArray();
    registry.registerAll(
        LongStream.rangeClosed(1, objects.length).toArray(), paged(objects), objects.length, true);
    assertThat(registry.find(new Object())).isZero();
    for (int i = objects.length - 1; i >= 0; i--) {
      assertThat(registry.find(objects[i])).isEqualTo(i + 1);
    }
    assertThat(registry.getAll(objects.length)).containsExactly(objects[objects.length - 1]);
  }

  private static PagedArray paged(Object[] objects) {
    PagedArray paged = new PagedArray();
    paged.reserve(objects.length);
    for (int i = 0; i < objects.length; i++) {
      paged.set(i, objects[i]);
    }
    return paged;
  }
}
