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
    // The descriptor ends with two bytes.
    ByteBuffer data = ByteBuffer.allocate(2 + length);
    AtomicBoolean inData = new AtomicBoolean();
    OutputStream sink =
        new OutputStream() {
          @Override
          public void write(int next) {
            if (inData.get() && !data.put((byte) next).hasRemaining()) {
              throw new Found(data);
            }
          }
        };
    run(
        top,
        sink,
        found -> {
          inData.compareAndSet(false, found == topmost);
          return false;
        });
    return data.position(2).slice();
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
      new SerialProbe(sink, wanted).writeObject(top);
      return null;
    } catch (Found found) {
      return found.answer;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected @Nullable Object replaceObject(Object object) {
    if (!started) {
      started = true;
      return object;
    }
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
