package dev.heapstone.docs.formatone;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.base.ArrayAccessor;
import dev.heapstone.base.BulkList;
import dev.heapstone.base.Equalator;
import dev.heapstone.base.OpenAdressingMiniSet;
import dev.heapstone.base.entity.Entity;
import dev.heapstone.base.entity.EntityVersionCleaner;
import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.docs.formatone._ModelNote.ModelNoteCreator;
import dev.heapstone.docs.formatone._ModelNote.ModelNoteUpdater;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import java.io.File;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.AbstractMap;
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
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicMarkableReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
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
    @SuppressWarnings("HidingField") // both must be kept
    int number = 2;

    final Set<Ring> neighbours = new HashSet<>(Set.of(this));
  }

  @SuppressWarnings("serial")
  static final class Tagged extends ArrayList<String> {
    String tag = "tag";
  }

  /** A layered entity. */
  public interface Note extends Entity {
    String text();
  }

  /** It is stored by {@link #HANDLER}. */
  static final class Handled {
    final transient int cents;

    Handled(int cents) {
      this.cents = cents;
    }

    @Override
    public String toString() {
      return cents + " cents";
    }
  }

  static final PersistenceTypeHandler<Handled> HANDLER =
      PersistenceTypeHandler.For(Handled.class)
          .field("cents", int.class, handled -> handled.cents)
          .create(stored -> new Handled(stored.get("cents")));

  private Model() {}

  /** Those that come back with the same {@link #text}. */
  @SuppressWarnings({
    "JdkObsolete",
    "JavaUtilDate",
    "IdentityHashMapUsage",
    "UnnecessaryStringBuilder"
  })
  static List<Object> printable() {
    List<String> two = List.of("b", "a");
    Map<String, Integer> ordered = new LinkedHashMap<>(4, 0.75f, true);
    ordered.put("b", 1);
    ordered.put("a", 2);
    Stack<String> stack = new Stack<>();
    stack.addAll(two);
    LongAdder longs = new LongAdder();
    longs.add(3);
    DoubleAdder doubles = new DoubleAdder();
    doubles.add(0.5);
    BulkList<String> bulk = BulkList.New(two);
    OpenAdressingMiniSet<Point> set = OpenAdressingMiniSet.New();
    set.add(new Point(1, null));
    NavigableSet<String> members = new TreeSet<>(two);
    NavigableMap<String, Integer> sorted = new TreeMap<>(ordered);
    return List.of(
        new Handled(850),
        new LinkedHashSet<>(two),
        ordered,
        stack,
        new ArrayDeque<>(two),
        new PriorityQueue<>(two),
        new IdentityHashMap<>(Map.of(Size.SMALL, 1)),
        new WeakHashMap<>(Map.of(Size.SMALL, 1)),
        new ConcurrentLinkedQueue<>(two),
        new ConcurrentLinkedDeque<>(two),
        new LinkedTransferQueue<>(two),
        new DelayQueue<>(),
        new PriorityBlockingQueue<>(two),
        new LinkedBlockingQueue<>(two),
        new LinkedBlockingDeque<>(two),
        new ArrayBlockingQueue<>(3, true, two),
        new ConcurrentSkipListSet<>(two),
        new CopyOnWriteArraySet<>(two),
        Collections.asLifoQueue(new ArrayDeque<>(two)),
        Collections.unmodifiableCollection(members),
        Collections.unmodifiableSet(members),
        Collections.unmodifiableSortedSet(members),
        Collections.unmodifiableNavigableSet(members),
        Collections.unmodifiableMap(sorted),
        Collections.unmodifiableSortedMap(sorted),
        Collections.unmodifiableNavigableMap(sorted),
        Collections.synchronizedCollection(members),
        Collections.synchronizedList(stack),
        Collections.synchronizedSet(members),
        Collections.synchronizedSortedSet(members),
        Collections.synchronizedNavigableSet(members),
        Collections.synchronizedSortedMap(sorted),
        Collections.synchronizedNavigableMap(sorted),
        Collections.singletonList(1),
        new AbstractMap.SimpleImmutableEntry<>(1, 2),
        new AtomicBoolean(true),
        new AtomicInteger(1),
        new AtomicLong(2),
        new AtomicReference<>("a"),
        new AtomicMarkableReference<>("a", true),
        new AtomicStampedReference<>("a", 4),
        longs,
        doubles,
        new CountDownLatch(2),
        new StringBuilder("b"),
        new StringBuffer("c"),
        new File("d"),
        OptionalLong.of(1),
        OptionalDouble.empty(),
        Runtime.Version.parse("17.0.1"),
        FileTime.fromMillis(5),
        ByteOrder.BIG_ENDIAN,
        DateTimeFormatter.ISO_DATE,
        new WeakReference<>(Size.SMALL),
        new SoftReference<>(Size.LARGE),
        new java.sql.Date(86_400_000),
        new java.sql.Time(1000),
        new java.sql.Timestamp(1001),
        CharBuffer.wrap(new char[] {'e'}),
        IntBuffer.wrap(new int[] {1}).position(1),
        new ArrayAccessor<>("f", "g"),
        bulk.view(),
        bulk.range(0, 1),
        bulk.old(),
        set,
        set.view(),
        set.immure(),
        set.old(),
        Equalator.identity());
  }

  static String text(Object object) {
    Object content =
        object instanceof Reference<?> reference
            ? reference.get()
            : object instanceof AtomicMarkableReference<?> marked
                ? List.of(marked.getReference(), marked.isMarked())
                : object instanceof AtomicStampedReference<?> stamped
                    ? List.of(stamped.getReference(), stamped.getStamp())
                    : object instanceof CountDownLatch latch ? latch.getCount() : object;
    return object.getClass().getName() + " " + content;
  }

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
    List<String> two = List.of("b", "a");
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
            .addLayer(
                EntityVersionContext.AutoIncrementingInstant(
                    EntityVersionCleaner.AgePreservingInstant(Duration.ofDays(365_000))))
            .addLayer(EntityVersionContext.<String>Mutable().currentVersion("first"))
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
    root.put("printable", printable());
    root.put("old", new Changed("old", 1));
    return root;
  }
}
