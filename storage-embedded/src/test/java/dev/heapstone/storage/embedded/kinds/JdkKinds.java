package dev.heapstone.storage.embedded.kinds;

import static dev.heapstone.storage.embedded.kinds.Kind.all;
import static dev.heapstone.storage.embedded.kinds.Kind.equal;
import static dev.heapstone.storage.embedded.kinds.Kind.kind;
import static dev.heapstone.storage.embedded.kinds.Kind.outcome;
import static dev.heapstone.storage.embedded.kinds.Kind.singleton;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Timestamp;
import java.text.ChoiceFormat;
import java.text.Collator;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.MessageFormat;
import java.text.SimpleDateFormat;
import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.HijrahDate;
import java.time.chrono.IsoChronology;
import java.time.chrono.JapaneseDate;
import java.time.chrono.MinguoDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ValueRange;
import java.time.temporal.WeekFields;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.SimpleTimeZone;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicMarkableReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.regex.Pattern;

/** The JDK's classes that are no collections. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete", "serial", "SimpleDateFormat"})
final class JdkKinds {
  private JdkKinds() {}

  static final class Rejection extends RuntimeException {
    final List<String> reasons = new ArrayList<>(List.of("late"));

    Rejection() {
      super("rejected", new IOException("cause"));
      addSuppressed(new Error("also"));
      setStackTrace(new StackTraceElement[] {new StackTraceElement("a.B", "run", "B.java", 7)});
    }
  }

  static List<Kind<?>> language() {
    return List.of(
        kind("Object", Object::new, object -> ""),
        kind("StringBuilder", () -> new StringBuilder("añ€")).changedBy(text -> text.append('!')),
        kind("StringBuffer", () -> new StringBuffer("ab")).changedBy(text -> text.setLength(1)),
        singleton("Class", String.class),
        singleton("primitive Class", int.class),
        singleton("array Class", Rejection[][].class),
        equal("Runtime.Version", () -> Runtime.Version.parse("17.0.1+2")),
        kind("StackTraceElement", () -> new StackTraceElement("a.B", "run", "B.java", 7)),
        kind(
            "JDK exception",
            () -> new IllegalStateException("outer", new IOException("inner")),
            e -> all(e, e.getCause(), e.getStackTrace().length > 0)),
        kind(
            "exception without a cause",
            () -> new Exception("alone"),
            e -> all(e.getCause(), e.initCause(new Error("later")).getCause())),
        kind(
                "own exception",
                Rejection::new,
                e -> all(e, e.getCause(), e.getSuppressed(), e.getStackTrace(), e.reasons))
            .changedBy(e -> e.addSuppressed(new Error("more"))),
        kind("WeakReference", () -> new WeakReference<>(TimeUnit.DAYS), WeakReference::get),
        kind("SoftReference", () -> new SoftReference<>(TimeUnit.DAYS), SoftReference::get),
        equal("BigDecimal", () -> new BigDecimal("1.500")),
        equal("BigInteger", () -> BigInteger.TEN.pow(40)),
        kind("MathContext", () -> new MathContext(3, RoundingMode.UP)),
        equal("File", () -> new File("a/b.txt")),
        equal("Path", () -> Path.of("a", "..", "b.txt")),
        singleton("Charset", UTF_8),
        singleton("ByteOrder", ByteOrder.LITTLE_ENDIAN),
        equal("FileTime", () -> FileTime.fromMillis(1234)),
        equal("URI", () -> URI.create("urn:isbn:123#x")),
        kind(
            "URL",
            () -> URI.create("file:/a/b?c#d").toURL(),
            url -> all(url, url.getQuery(), url.getRef())),
        equal("Inet4Address", () -> InetAddress.getByAddress("home", new byte[] {127, 0, 0, 1})),
        equal("Inet6Address", () -> InetAddress.getByAddress(new byte[16])),
        equal("InetSocketAddress", () -> InetSocketAddress.createUnresolved("home", 80)),
        kind(
                "ByteBuffer",
                () ->
                    ByteBuffer.wrap(new byte[] {1, 2, 3, 4, 5, 6})
                        .slice(1, 5)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .position(1)
                        .mark()
                        .position(2)
                        .limit(4),
                bytes -> all(bytes.toString(), bytes.getShort(), bytes.reset().get()))
            .changedBy(bytes -> bytes.put((byte) 9).position(2)),
        kind(
            "read-only ByteBuffer",
            () -> ByteBuffer.wrap(new byte[] {1, 2}).asReadOnlyBuffer(),
            bytes -> all(bytes.get(), bytes.isReadOnly())),
        kind("CharBuffer", () -> CharBuffer.wrap(new char[] {'a', 'b'})),
        kind("DoubleBuffer", () -> DoubleBuffer.wrap(new double[] {1.5}), DoubleBuffer::get));
  }

  static List<Kind<?>> timeAndText() {
    Date day = new Date(1_700_000_000_123L);
    return List.of(
        equal("Date", () -> new Date(-5)).changedBy(date -> date.setTime(77)),
        equal("sql.Date", () -> new java.sql.Date(86_400_001)),
        equal("sql.Time", () -> new java.sql.Time(1001)),
        equal("Timestamp", () -> Timestamp.from(Instant.ofEpochSecond(-5, 123_456_789)))
            .changedBy(time -> time.setNanos(7)),
        kind(
                "Calendar",
                () ->
                    GregorianCalendar.from(
                        ZonedDateTime.of(2020, 2, 29, 1, 2, 3, 0, ZoneId.of("Asia/Tokyo"))),
                calendar ->
                    all(
                        calendar.toZonedDateTime(),
                        calendar.getFirstDayOfWeek(),
                        calendar.getGregorianChange().getTime()))
            .changedBy(calendar -> calendar.add(Calendar.YEAR, 1)),
        kind(
            "TimeZone",
            () -> TimeZone.getTimeZone("Europe/Paris"),
            zone -> all(zone.getID(), zone.inDaylightTime(day))),
        equal("SimpleTimeZone", () -> new SimpleTimeZone(3_600_000, "mine")),
        equal(
            "ZonedDateTime",
            () ->
                ZonedDateTime.of(2020, 10, 25, 2, 30, 0, 0, ZoneId.of("Europe/Paris"))
                    .withLaterOffsetAtOverlap()),
        singleton("Period.ZERO", Period.ZERO),
        singleton("Duration.ZERO", Duration.ZERO),
        singleton("ZoneOffset.UTC", ZoneOffset.UTC),
        singleton("DayOfWeek", DayOfWeek.MONDAY),
        singleton("Chronology", IsoChronology.INSTANCE),
        equal("JapaneseDate", () -> JapaneseDate.of(2019, 5, 1)),
        kind("HijrahDate", () -> HijrahDate.of(1440, 1, 1)),
        kind("ChronoLocalDateTime", () -> MinguoDate.of(100, 1, 1).atTime(LocalTime.NOON)),
        kind("Clock", () -> Clock.fixed(Instant.EPOCH, ZoneId.of("Asia/Tokyo"))),
        kind("system Clock", Clock::systemUTC),
        singleton("WeekFields", WeekFields.ISO),
        equal("ValueRange", () -> ValueRange.of(1, 28, 31)),
        kind(
            "ZoneRules",
            () -> ZoneId.of("Europe/Paris").getRules(),
            rules -> rules.nextTransition(day.toInstant())),
        singleton("DateTimeFormatter", DateTimeFormatter.ISO_DATE),
        kind(
                "SimpleDateFormat",
                () -> {
                  SimpleDateFormat format =
                      new SimpleDateFormat("d MMMM yyyy HH:mm", Locale.GERMAN);
                  format.setTimeZone(TimeZone.getTimeZone("Asia/Tokyo"));
                  return format;
                },
                format -> all(format.format(day), format.parse("1 Mai 2001 10:00").getTime()))
            .changedBy(format -> format.setTimeZone(TimeZone.getTimeZone("UTC"))),
        kind(
                "DecimalFormat",
                () ->
                    new DecimalFormat("#,##0.00", DecimalFormatSymbols.getInstance(Locale.GERMANY)),
                format -> all(format.format(1234.567), format.parse("1.000,5")))
            .changedBy(format -> format.setRoundingMode(RoundingMode.DOWN)),
        kind(
            "MessageFormat",
            () -> new MessageFormat("{0} has {1,number,integer}", Locale.US),
            format -> format.format(new Object[] {"Ada", 1200})),
        kind(
            "ChoiceFormat",
            () -> new ChoiceFormat("0#none|1#one|1<many"),
            format -> format.format(3)),
        kind(
            "Collator",
            () -> {
              Collator collator = Collator.getInstance(Locale.FRENCH);
              collator.setStrength(Collator.PRIMARY);
              return collator;
            },
            collator -> all(collator.compare("côte", "COTE"), collator.compare("é", "f"))),
        equal("Locale", () -> Locale.forLanguageTag("de-CH-u-nu-thai")),
        singleton("Locale.US", Locale.US),
        singleton("Currency", Currency.getInstance("EUR")),
        kind(
            "Pattern",
            () -> Pattern.compile("a.c", Pattern.CASE_INSENSITIVE),
            pattern -> pattern.matcher("ABC").matches()));
  }

  static List<Kind<?>> utilities() {
    return List.of(
        equal("UUID", () -> new UUID(1, -1)),
        equal("BitSet", () -> BitSet.valueOf(new long[] {5, 0, Long.MIN_VALUE}))
            .changedBy(bits -> bits.flip(0, 300)),
        equal("empty BitSet", BitSet::new),
        kind("Random", () -> new Random(7), Random::nextLong).changedBy(Random::nextGaussian),
        equal("Optional", () -> Optional.of("a")),
        singleton("empty Optional", Optional.empty()),
        equal("OptionalInt", () -> OptionalInt.of(1)),
        equal("OptionalLong", OptionalLong::empty),
        equal("OptionalDouble", () -> OptionalDouble.of(-0.0)),
        kind(
            "Map.entry",
            () -> Map.entry("a", 1),
            entry -> all(entry, outcome(() -> entry.setValue(2)))),
        equal("SimpleEntry", () -> new AbstractMap.SimpleEntry<>("a", 1))
            .changedBy(entry -> entry.setValue(2)),
        equal("SimpleImmutableEntry", () -> new AbstractMap.SimpleImmutableEntry<>("a", null)),
        singleton("reverseOrder", Collections.reverseOrder()),
        singleton("naturalOrder", Comparator.<String>naturalOrder()),
        singleton("CASE_INSENSITIVE_ORDER", String.CASE_INSENSITIVE_ORDER),
        kind(
            "nullsFirst",
            () -> Comparator.nullsFirst(String.CASE_INSENSITIVE_ORDER.reversed()),
            order -> all(order.compare(null, "a"), order.compare("a", "B"))),
        kind("AtomicBoolean", () -> new AtomicBoolean(true)).changedBy(atomic -> atomic.set(false)),
        kind("AtomicInteger", () -> new AtomicInteger(-1))
            .changedBy(AtomicInteger::incrementAndGet),
        kind("AtomicLong", () -> new AtomicLong(1L << 40)).changedBy(AtomicLong::incrementAndGet),
        kind("AtomicReference", () -> new AtomicReference<Object>(List.of(1)))
            .changedBy(atomic -> atomic.set(null)),
        kind(
            "AtomicMarkableReference",
            () -> new AtomicMarkableReference<>("a", true),
            atomic -> all(atomic.getReference(), atomic.isMarked())),
        kind(
                "AtomicStampedReference",
                () -> new AtomicStampedReference<>("a", 3),
                atomic -> all(atomic.getReference(), atomic.getStamp()))
            .changedBy(atomic -> atomic.set("b", 4)),
        kind("AtomicIntegerArray", () -> new AtomicIntegerArray(new int[] {1, 2}))
            .changedBy(array -> array.set(1, 5)),
        kind("AtomicLongArray", () -> new AtomicLongArray(new long[] {1, 2}))
            .changedBy(array -> array.set(1, 5)),
        kind(
                "AtomicReferenceArray",
                () -> new AtomicReferenceArray<>(new Object[] {"a", null, new int[0].length}))
            .changedBy(array -> array.set(1, "b")),
        kind("LongAdder", LongAdder::new).changedBy(adder -> adder.add(5)),
        kind("DoubleAdder", DoubleAdder::new).changedBy(adder -> adder.add(0.1)),
        kind(
            "ReentrantLock",
            () -> new ReentrantLock(true),
            lock -> all(lock.isFair(), lock.tryLock(), lock.getHoldCount())),
        kind(
            "ReadWriteLock",
            ReentrantReadWriteLock::new,
            lock ->
                all(
                    lock.readLock().tryLock(),
                    lock.writeLock().tryLock(),
                    lock.getReadLockCount())),
        kind(
            "StampedLock",
            StampedLock::new,
            lock -> all(lock.tryWriteLock() != 0, lock.tryReadLock())),
        kind(
                "Semaphore",
                () -> new Semaphore(3, true),
                permits -> all(permits.availablePermits(), permits.isFair()))
            .changedBy(Semaphore::acquire),
        kind("CountDownLatch", () -> new CountDownLatch(2), CountDownLatch::getCount)
            .changedBy(CountDownLatch::countDown),
        kind(
            "a lock and its condition",
            () -> {
              Lock lock = new ReentrantLock();
              return List.of(lock, lock.newCondition());
            },
            pair ->
                all(
                    ((Lock) pair.get(0)).tryLock(),
                    ((ReentrantLock) pair.get(0)).hasWaiters((Condition) pair.get(1)))));
  }
}
