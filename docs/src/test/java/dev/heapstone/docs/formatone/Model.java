package dev.heapstone.docs.formatone;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.base.BulkList;
import dev.heapstone.base.entity.Entity;
import dev.heapstone.base.entity.EntityVersionCleaner;
import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.docs.formatone._ModelNote.ModelNoteCreator;
import dev.heapstone.docs.formatone._ModelNote.ModelNoteUpdater;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What is in the frozen files: each kind of record. These classes and values must never change. */
public final class Model {
  static final Object CONSTANT = new Object();

  enum Size {
    SMALL,
    LARGE {
      @Override
      public String toString() {
        return "large";
      }
    }
  }

  record Point(int x, Size size) {}

  /** Its first version was stored without {@link #added}. */
  static final class Changed {
    String name;
    int added;

    Changed(String name, int added) {
      this.name = name;
      this.added = added;
    }
  }

  static class Primitives {
    boolean truth = true;
    byte tiny = -8;
    short small = -16;
    char letter = 'é';
    int number = Integer.MIN_VALUE;
    long wide = Long.MAX_VALUE;
    float single = -0.5f;
    double real = Math.PI;
  }

  static final class Ring extends Primitives {
    final int number = 2;
    final Set<Ring> neighbours = new HashSet<>(Set.of(this));
  }

  @SuppressWarnings("serial")
  static final class Tagged extends ArrayList<String> {
    final String tag = "tag";
  }

  /** A layered entity. */
  public interface Note extends Entity {
    String text();
  }

  private Model() {}

  static List<Object> values() {
    ZonedDateTime time = ZonedDateTime.of(2027, 1, 31, 17, 5, 6, 7, ZoneId.of("Europe/Paris"));
    return Arrays.asList(
        null,
        true,
        (byte) 1,
        (short) 2,
        'c',
        4,
        5L,
        6.5f,
        7.5,
        "",
        "Latin é",
        "wide 😀 \ud800",
        "long ".repeat(40),
        Size.SMALL,
        Size.LARGE,
        BigInteger.TEN.pow(30),
        new BigDecimal("8.50"),
        new BigDecimal("1234567890123456789012.34"),
        new UUID(1, -2),
        time,
        time.toInstant(),
        time.toLocalDate(),
        time.toLocalTime(),
        time.toLocalDateTime(),
        time.toOffsetDateTime(),
        time.toOffsetDateTime().toOffsetTime(),
        time.getZone(),
        time.getOffset(),
        Duration.ofSeconds(9, 10),
        Period.of(1, 2, 3),
        Year.of(2027),
        YearMonth.of(2027, 1),
        MonthDay.of(1, 31));
  }

  /** Those that equal what they come back as. */
  @SuppressWarnings({"JdkObsolete", "JavaUtilDate"})
  static List<Object> comparable() {
    List<String> two = List.of("a", "b");
    Map<String, Integer> map = new TreeMap<>(Map.of("a", 1, "b", 2));
    Properties properties = new Properties();
    properties.putAll(Map.of("a", "b"));
    return List.of(
        new boolean[] {true, false},
        new byte[] {1, -1},
        new short[] {-2},
        new char[] {'€'},
        new int[] {3, -3},
        new float[] {Float.NaN},
        new double[] {-0.0},
        new String[][] {{"a", null}, {}},
        LongStream.range(0, 4200).toArray(),
        IntStream.range(0, 40).mapToObj(i -> new Point(i, Size.SMALL)).toList(),
        new LinkedList<>(two),
        new Vector<>(two),
        new CopyOnWriteArrayList<>(two),
        new HashSet<>(two),
        new LinkedHashSet<>(two),
        new TreeSet<>(two),
        EnumSet.of(Size.LARGE),
        two,
        Set.copyOf(two),
        map,
        new HashMap<>(map),
        new LinkedHashMap<>(map),
        new ConcurrentHashMap<>(map),
        new ConcurrentSkipListMap<>(map),
        new Hashtable<>(map),
        new EnumMap<>(Map.of(Size.SMALL, 1)),
        Map.copyOf(map),
        properties,
        Collections.unmodifiableList(new ArrayList<>(two)),
        Collections.synchronizedMap(new HashMap<>(map)),
        Collections.singleton(1),
        Collections.singletonMap(1, 2),
        Collections.nCopies(3, "c"),
        Collections.emptyList(),
        Map.entry(1, 2),
        Optional.of("some"),
        OptionalInt.of(1),
        new Date(12_345),
        BitSet.valueOf(new long[] {9, 1}),
        URI.create("urn:a"),
        Path.of("a"),
        UTF_8,
        Currency.getInstance("EUR"),
        Locale.FRANCE,
        Point.class,
        ByteBuffer.wrap(new byte[] {1, 2}),
        BulkList.New(two),
        BulkList.New(two).immure());
  }

  /** With keys of each way of hashing. */
  static List<Object> keys() {
    return List.of(
        "text",
        1,
        2L,
        3.5,
        LocalDate.of(2027, 1, 31),
        new BigDecimal("8.50"),
        Size.LARGE,
        new Point(1, Size.SMALL),
        List.of(1, "a"),
        Set.of(2),
        Map.of(3, 4),
        Optional.of(5),
        URI.create("urn:key"));
  }

  static Map<String, Object> root() {
    Map<Object, Object> hashed = new LazyHashMap<>(3);
    keys().forEach(key -> hashed.put(key, key.toString()));
    Ring ring = new Ring();
    Set<Object> identities = new LazyHashSet<>(3);
    identities.addAll(List.of(ring, new Primitives()));
    List<Integer> list = new LazyArrayList<>(2);
    Map<Integer, Integer> sorted =
        new LazyTreeMap<>(Comparator.<Integer>reverseOrder(), 2, LazySegmentUnloader.Timed(5));
    for (int i = 0; i < 140; i++) {
      list.add(i);
      sorted.put(i % 9, i);
    }
    Tagged tagged = new Tagged();
    tagged.add("element");
    Note note =
        ModelNoteCreator.New()
            .addLayer(
                EntityVersionContext.AutoIncrementingLong(EntityVersionCleaner.AmountPreserving(2)))
            .text("a")
            .create();
    ModelNoteUpdater.setText(note, "b");
    ModelNoteUpdater.setText(note, "c");
    Map<String, Object> root =
        new TreeMap<>(
            Map.of(
                "values",
                values(),
                "comparable",
                comparable(),
                "ring",
                ring,
                "identities",
                identities,
                "hashed",
                hashed,
                "list",
                list,
                "sorted",
                sorted,
                "tagged",
                tagged,
                "note",
                note,
                "constant",
                CONSTANT));
    root.put(
        "lazy",
        List.of(
            Lazy.Reference(new Point(7, Size.LARGE)),
            Lazy.Reference("value"),
            Lazy.Reference(null)));
    root.put(
        "mutable",
        List.of(
            new AtomicLong(1),
            new AtomicReference<>("a"),
            new StringBuilder("b"),
            new ArrayDeque<>(List.of(2)),
            new PriorityQueue<>(List.of(3))));
    root.put("old", new Changed("old", 1));
    return root;
  }
}
