package dev.heapstone.persistence.internal.serial;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the settings of JDK objects that no getter tells, in the start of their serial form. That
 * form is part of the JDK's specification. Writing ends as soon as the answer is there.
 */
public final class SerialProbe extends ObjectOutputStream {
  private static final class Found extends RuntimeException {
    private static final long serialVersionUID = 1;
    final transient Object answer;

    Found(Object answer) {
      super(null, null, false, false);
      this.answer = answer;
    }
  }

  /** The first object inside another that is of a type, or null. */
  public static <T> @Nullable T first(Class<T> type, Object top) {
    return type.cast(
        run(
            top,
            OutputStream.nullOutputStream(),
            found -> !(found instanceof Class<?>) && type.isInstance(found)));
  }

  /** What is written in an object's place: the result of its {@code writeReplace}, or itself. */
  static @Nullable Object replacement(Object top) {
    // Inside an array, it is not passed over as the top.
    return first(Object.class, new Object[] {top});
  }

  /** The first enum class that an object names. */
  public static Class<?> firstEnum(Object top) {
    return (Class<?>)
        requireNonNull(
            run(
                top,
                OutputStream.nullOutputStream(),
                found -> found instanceof Class<?> type && type.isEnum()));
  }

  /** The first bytes of an object's data, which follow the descriptor of its topmost class. */
  public static ByteBuffer data(Object top, Class<?> topmost, int length) {
    return ((ByteBuffer) requireNonNull(inData(top, topmost, length, found -> false)))
        .position(2)
        .slice();
  }

  /** The object at an offset of that data, which must be the first, or null for a null there. */
  public static @Nullable Object objectAt(Object top, Class<?> topmost, int offset) {
    Object answer = inData(top, topmost, offset + 1, found -> !(found instanceof Class<?>));
    return answer instanceof ByteBuffer ? null : answer;
  }

  /** A wanted object, or else the bytes once there are enough. */
  private static @Nullable Object inData(
      Object top, Class<?> topmost, int length, Predicate<Object> wanted) {
    // The descriptor ends with two bytes.
    ByteBuffer data = ByteBuffer.allocate(2 + length);
    AtomicBoolean inData = new AtomicBoolean();
    OutputStream sink =
        new OutputStream() {
          @Override
          public void write(int next) {
            // The stream writes its buffer once more while the exception passes through it.
            if (inData.get() && data.hasRemaining() && !data.put((byte) next).hasRemaining()) {
              throw new Found(data);
            }
          }
        };
    return run(
        top,
        sink,
        found -> {
          inData.compareAndSet(false, found == topmost);
          return wanted.test(found);
        });
  }

  private final Predicate<Object> wanted;
  private boolean started;

  private SerialProbe(OutputStream sink, Predicate<Object> wanted) throws IOException {
    super(sink);
    this.wanted = wanted;
    enableReplaceObject(true);
  }

  private static @Nullable Object run(Object top, OutputStream sink, Predicate<Object> wanted) {
    try {
      SerialProbe probe = new SerialProbe(sink, wanted);
      probe.writeObject(top);
      probe.flush();
      return null;
    } catch (Found found) {
      return found.answer;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected @Nullable Object replaceObject(Object object) throws IOException {
    if (!started) {
      started = true;
      return object;
    }
    flush();
    offer(object);
    return null;
  }

  @Override
  protected void annotateClass(Class<?> type) throws IOException {
    flush();
    offer(type);
  }

  private void offer(Object candidate) {
    if (wanted.test(candidate)) {
      throw new Found(candidate);
    }
  }
}
