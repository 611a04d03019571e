package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Persister;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings({"unused", "ClassCanBeStatic"}) // the engine reads the fields
class ClassesTest extends StorageTestBase {
  static final class Primitives {
    private final boolean flag;
    private final byte tiny;
    private final short small;
    private final char letter;
    private final int number;
    private final long large;
    private final float narrow;
    private final double wide;

    Primitives(long seed) {
      flag = seed < 0;
      tiny = (byte) (seed >> 56);
      small = (short) (seed >> 48);
      letter = (char) (seed >> 48);
      number = (int) (seed >> 32);
      large = seed;
      narrow = seed / 3f;
      wide = seed / 3.0;
    }
  }

  record AllKinds(
      boolean a,
      byte b,
      short c,
      char d,
      int e,
      long f,
      float g,
      double h,
      String i,
      List<Object> j) {}

  @ParameterizedTest
  @ValueSource(longs = {0, -1, Long.MIN_VALUE, Long.MAX_VALUE})
  void privateFinalPrimitivesComeBack(long seed) {
    Primitives fields = new Primitives(seed);
    assertThat(roundTrip(fields)).usingRecursiveComparison().isEqualTo(fields);
    AllKinds record =
        new AllKinds(
            fields.flag,
            fields.tiny,
            fields.small,
            fields.letter,
            fields.number,
            seed,
            fields.narrow,
            fields.wide,
            null,
            List.of(seed));
    assertThat(roundTrip(record)).isEqualTo(record);
  }

  static class Parent {
    private String name = "parent";
    int inherited = 7;
  }

  @SuppressWarnings("HidingField")
  static final class Child extends Parent {
    static final AtomicInteger constructed = new AtomicInteger();
    private String name = "child";
    transient int cache = constructed.incrementAndGet();
  }

  @Test
  void inheritedAndHiddenFieldsComeBackWithoutAConstructor() {
    Child child = new Child();
    int constructed = Child.constructed.get();
    Child loaded = roundTrip(child);
    assertThat(List.of(loaded.name, ((Parent) loaded).name, loaded.inherited, loaded.cache))
        .containsExactly("child", "parent", 7, 0);
    assertThat(Child.constructed).hasValue(constructed);
  }

  static final class Outer {
    String name = "outer";
    final Inner inner = new Inner();

    final class Inner {
      Outer outer() {
        return Outer.this;
      }
    }

    Supplier<String> greeter(String greeting) {
      return new Supplier<>() {
        @Override
        public String get() {
          return greeting + " " + name;
        }
      };
    }
  }

  @Test
  void innerAndAnonymousClassesKeepWhatTheyCaptured() {
    Outer outer = roundTrip(new Outer());
    assertThat(outer.inner.outer()).isSameAs(outer);
    assertThat(roundTrip(outer.greeter("hello")).get()).isEqualTo("hello outer");
  }

  @Test
  void arraysOfEveryKindComeBack() {
    Object[] arrays = {
      new boolean[] {true, false},
      new byte[] {-1},
      new short[] {-2},
      new char[] {'\uffff'},
      new int[] {Integer.MIN_VALUE, 1},
      new long[] {Long.MAX_VALUE},
      new float[] {-0f},
      new double[] {Double.NaN},
      new int[0],
      new String[] {"a", null},
      new int[][] {{1}, null, {}},
      new Number[] {1, 2.0},
      new DayOfWeek[] {DayOfWeek.FRIDAY},
      new Random(1).longs(100_000).toArray()
    };
    Object[] loaded = roundTrip(arrays);
    assertThat(Arrays.deepEquals(loaded, arrays)).isTrue();
    assertThat(loaded)
        .zipSatisfy(arrays, (actual, expected) -> assertThat(actual).hasSameClassAs(expected));
  }

  @Test
  void sharedObjectsStayOneAndEqualOnesStayTwo() {
    Object shared = new Object();
    List<Object> loaded =
        roundTrip(List.of(shared, new Box<>(shared), new ArrayList<>(), new ArrayList<>()));
    assertThat(((Box<?>) loaded.get(1)).value).isSameAs(loaded.get(0));
    assertThat(loaded.get(2)).isNotSameAs(loaded.get(3));
  }

  static final class Active {
    transient Persister persister;
    transient EmbeddedStorageManager manager;
  }

  @Test
  void aTransientPersisterFieldIsSetToTheManager() {
    start(new Active());
    EmbeddedStorageManager storage = reopen();
    Active loaded = storage.root();
    assertThat(loaded.persister).isSameAs(storage).isSameAs(loaded.manager);
  }

  record Link(Link next, int number) {}

  @Test
  void chainsOfAMillionNeedNoStack() throws Exception {
    int length = 1_000_000;
    FutureTask<List<Integer>> task =
        new FutureTask<>(
            () -> {
              Box<Object> first = new Box<>(null);
              Box<Object> boxes = first;
              Link links = null;
              for (int i = 1; i < length; i++) {
                boxes = new Box<>(boxes);
                links = new Link(links, i);
              }
              first.value = new Link(links, length);
              Object next = roundTrip(boxes);
              int count = 0;
              for (; next instanceof Box<?> box; next = box.value) {
                count++;
              }
              return List.of(
                  count, (int) Stream.iterate((Link) next, Objects::nonNull, Link::next).count());
            });
    new Thread(null, task, "small stack", 256 << 10).start();
    assertThat(task.get()).containsExactly(length, length);
  }
}
