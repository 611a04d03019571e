package dev.heapstone.persistence.internal.recipes;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.recipes.Recipe.Nature;
import java.io.File;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.text.Collator;
import java.text.ParseException;
import java.text.RuleBasedCollator;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.BitSet;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicMarkableReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The JDK's classes that are common or not serializable, through their public API. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete"}) // applications have them
public final class JdkRecipes {
  private JdkRecipes() {}

  public static @Nullable Recipe<?> recipeNamed(String name) {
    if (name.equals("java.util.concurrent.CountDownLatch")) {
      return Recipe.of(
          of(CountDownLatch.class, int.class, latch -> (int) latch.getCount(), CountDownLatch::new),
          Nature.UNKNOWN);
    }
    if (name.equals("java.text.RuleBasedCollator")) {
      return Recipe.of(collator(), Nature.UNKNOWN);
    }
    PersistenceTypeHandler<?> recipe =
        name.startsWith("java.sql.")
            ? Sql.named(name)
            : name.startsWith("java.util.concurrent.") ? atomic(name) : named(name);
    return recipe == null ? null : Recipe.of(recipe, Nature.PLAIN);
  }

  private static @Nullable PersistenceTypeHandler<?> named(String name) {
    return switch (name) {
      case "java.lang.StringBuilder" ->
          mutable(
              StringBuilder.class,
              String.class,
              StringBuilder::toString,
              StringBuilder::new,
              (text, value) -> text.replace(0, text.length(), value));
      case "java.lang.StringBuffer" ->
          mutable(
              StringBuffer.class,
              String.class,
              StringBuffer::toString,
              StringBuffer::new,
              (text, value) -> text.replace(0, text.length(), value));
      case "java.lang.Runtime$Version" ->
          of(
              Runtime.Version.class,
              String.class,
              Runtime.Version::toString,
              Runtime.Version::parse);
      case "java.lang.ref.WeakReference" ->
          of(
              Object.class,
              Object.class,
              reference -> ((Reference<?>) reference).get(),
              WeakReference::new);
      case "java.lang.ref.SoftReference" ->
          of(
              Object.class,
              Object.class,
              reference -> ((Reference<?>) reference).get(),
              SoftReference::new);
      case "java.io.File" -> of(File.class, String.class, File::getPath, File::new);
      case "java.net.URI" -> of(URI.class, String.class, URI::toString, URI::create);
      case "java.nio.ByteOrder" -> constants(ByteOrder.class);
      case "java.nio.charset.Charset" ->
          of(Charset.class, String.class, Charset::name, Charset::forName);
      case "java.nio.file.Path" -> of(Path.class, String.class, JdkRecipes::defaultPath, Path::of);
      case "java.nio.file.attribute.FileTime" ->
          of(FileTime.class, Instant.class, FileTime::toInstant, FileTime::from);

      case "java.time.format.DateTimeFormatter" -> constants(DateTimeFormatter.class);
      case "java.util.BitSet" ->
          mutable(
              BitSet.class,
              BigInteger.class,
              bits -> new BigInteger(1, reversed(bits.toByteArray())),
              BitSet::new,
              (bits, value) -> {
                bits.clear();
                bits.or(BitSet.valueOf(reversed(value.toByteArray())));
              });
      case "java.util.Currency" ->
          of(Currency.class, String.class, Currency::getCurrencyCode, Currency::getInstance);
      case "java.util.Date" -> date(Date.class, Date::new);
      case "java.util.OptionalInt" ->
          of(
              OptionalInt.class,
              Integer.class,
              some -> some.isPresent() ? some.getAsInt() : null,
              value -> value == null ? OptionalInt.empty() : OptionalInt.of(value));
      case "java.util.OptionalLong" ->
          of(
              OptionalLong.class,
              Long.class,
              some -> some.isPresent() ? some.getAsLong() : null,
              value -> value == null ? OptionalLong.empty() : OptionalLong.of(value));
      case "java.util.OptionalDouble" ->
          of(
              OptionalDouble.class,
              Double.class,
              some -> some.isPresent() ? some.getAsDouble() : null,
              value -> value == null ? OptionalDouble.empty() : OptionalDouble.of(value));
      default -> null;
    };
  }

  @SuppressWarnings("unchecked") // element types are erased
  private static @Nullable PersistenceTypeHandler<?> atomic(String name) {
    return switch (name) {
      case "java.util.concurrent.atomic.AtomicBoolean" ->
          mutable(
              AtomicBoolean.class,
              boolean.class,
              AtomicBoolean::get,
              AtomicBoolean::new,
              AtomicBoolean::set);
      case "java.util.concurrent.atomic.AtomicInteger" ->
          mutable(
              AtomicInteger.class,
              int.class,
              AtomicInteger::get,
              AtomicInteger::new,
              AtomicInteger::set);
      case "java.util.concurrent.atomic.AtomicLong" ->
          mutable(AtomicLong.class, long.class, AtomicLong::get, AtomicLong::new, AtomicLong::set);
      case "java.util.concurrent.atomic.AtomicReference" ->
          mutable(
              Object.class,
              Object.class,
              atomic -> ((AtomicReference<?>) atomic).get(),
              AtomicReference::new,
              (atomic, value) -> ((AtomicReference<Object>) atomic).set(value));
      case "java.util.concurrent.atomic.AtomicMarkableReference" ->
          PersistenceTypeHandler.For(Object.class)
              .field(
                  "value",
                  Object.class,
                  atomic -> ((AtomicMarkableReference<?>) atomic).getReference())
              .field(
                  "mark", boolean.class, atomic -> ((AtomicMarkableReference<?>) atomic).isMarked())
              .fill(
                  () -> new AtomicMarkableReference<>(null, false),
                  (atomic, stored) ->
                      ((AtomicMarkableReference<Object>) atomic)
                          .set(stored.get("value"), stored.get("mark")));
      case "java.util.concurrent.atomic.AtomicStampedReference" ->
          PersistenceTypeHandler.For(Object.class)
              .field(
                  "value",
                  Object.class,
                  atomic -> ((AtomicStampedReference<?>) atomic).getReference())
              .field("stamp", int.class, atomic -> ((AtomicStampedReference<?>) atomic).getStamp())
              .fill(
                  () -> new AtomicStampedReference<>(null, 0),
                  (atomic, stored) ->
                      ((AtomicStampedReference<Object>) atomic)
                          .set(stored.get("value"), stored.get("stamp")));
      case "java.util.concurrent.atomic.LongAdder" ->
          mutable(
              LongAdder.class,
              long.class,
              LongAdder::sum,
              LongAdder::new,
              (adder, value) -> adder.add(value - adder.sum()));
      case "java.util.concurrent.atomic.DoubleAdder" ->
          mutable(
              DoubleAdder.class,
              double.class,
              DoubleAdder::sum,
              DoubleAdder::new,
              (adder, value) -> {
                adder.reset();
                adder.add(value);
              });
      default -> null;
    };
  }

  /** A class of its own, which is not loaded unless the application has the module java.sql. */
  private static final class Sql {
    static @Nullable PersistenceTypeHandler<?> named(String name) {
      return switch (name) {
        case "java.sql.Date" -> date(java.sql.Date.class, () -> new java.sql.Date(0));
        case "java.sql.Time" -> date(java.sql.Time.class, () -> new java.sql.Time(0));
        case "java.sql.Timestamp" ->
            mutable(
                java.sql.Timestamp.class,
                Instant.class,
                java.sql.Timestamp::toInstant,
                () -> new java.sql.Timestamp(0),
                (timestamp, value) -> {
                  timestamp.setTime(value.toEpochMilli());
                  timestamp.setNanos(value.get(ChronoField.NANO_OF_SECOND));
                });
        default -> null;
      };
    }
  }

  private static <T, V> PersistenceTypeHandler<T> of(
      Class<T> type, Class<V> valueType, Function<T, @Nullable V> getter, Function<V, T> factory) {
    return PersistenceTypeHandler.For(type)
        .field("value", valueType, getter)
        .create(stored -> factory.apply(stored.get("value")));
  }

  private static <T, V> PersistenceTypeHandler<T> mutable(
      Class<T> type,
      Class<V> valueType,
      Function<T, @Nullable V> getter,
      Supplier<T> blank,
      BiConsumer<T, V> setter) {
    return PersistenceTypeHandler.For(type)
        .field("value", valueType, getter)
        .fill(blank, (instance, stored) -> setter.accept(instance, stored.get("value")));
  }

  private static <T extends Date> PersistenceTypeHandler<T> date(Class<T> type, Supplier<T> blank) {
    return mutable(
        type,
        Instant.class,
        date -> Instant.ofEpochMilli(date.getTime()),
        blank,
        (date, value) -> date.setTime(value.toEpochMilli()));
  }

  /** A class of which only the public constants can be stored. */
  private static <T> PersistenceTypeHandler<T> constants(Class<T> type) {
    Map<String, T> byName = new HashMap<>();
    IdentityHashMap<Object, String> names = new IdentityHashMap<>();
    for (Field field : type.getFields()) {
      try {
        byName.put(field.getName(), type.cast(field.get(null)));
        names.put(field.get(null), field.getName());
      } catch (IllegalAccessException e) {
        throw new LinkageError("the field is public", e);
      }
    }
    return of(
        type,
        String.class,
        constant -> {
          if (!names.containsKey(constant)) {
            throw new Refusal(
                type,
                "Only its predefined constants give their state away. Store the pattern, or"
                    + " register the object as a constant.");
          }
          return names.get(constant);
        },
        name -> requireNonNull(byName.get(name), name));
  }

  private static PersistenceTypeHandler<RuleBasedCollator> collator() {
    return PersistenceTypeHandler.For(RuleBasedCollator.class)
        .field("rules", String.class, RuleBasedCollator::getRules)
        .field("strength", int.class, Collator::getStrength)
        .field("decomposition", int.class, Collator::getDecomposition)
        .create(
            stored -> {
              try {
                RuleBasedCollator collator = new RuleBasedCollator(stored.get("rules"));
                collator.setStrength(stored.get("strength"));
                collator.setDecomposition(stored.get("decomposition"));
                return collator;
              } catch (ParseException e) {
                throw new IllegalStateException("its rules cannot be read: " + e, e);
              }
            });
  }

  private static String defaultPath(Path path) {
    if (!path.getFileSystem().equals(FileSystems.getDefault())) {
      throw new Refusal(path.getClass(), "It is not on the default file system. Store its URI.");
    }
    return path.toString();
  }

  private static byte[] reversed(byte[] bytes) {
    byte[] reversed = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      reversed[bytes.length - 1 - i] = bytes[i];
    }
    return reversed;
  }
}
