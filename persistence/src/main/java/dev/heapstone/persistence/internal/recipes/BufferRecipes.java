package dev.heapstone.persistence.internal.recipes;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.classes.Failures;
import dev.heapstone.persistence.internal.classes.Refusal;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.InvalidMarkException;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The heap buffers of {@code java.nio}. Each keeps its link to its array, unless it is read-only.
 */
public final class BufferRecipes {
  private static final Map<Class<?>, Class<?>> ARRAYS =
      Map.of(
          ByteBuffer.class,
          byte[].class,
          ShortBuffer.class,
          short[].class,
          CharBuffer.class,
          char[].class,
          IntBuffer.class,
          int[].class,
          LongBuffer.class,
          long[].class,
          FloatBuffer.class,
          float[].class,
          DoubleBuffer.class,
          double[].class);

  private BufferRecipes() {}

  public static Class<?> familyOf(Class<?> type) {
    return ARRAYS.containsKey(type) ? type : familyOf(type.getSuperclass());
  }

  public static @Nullable Recipe<?> recipeNamed(String name) {
    for (Class<?> family : ARRAYS.keySet()) {
      if (family.getName().equals(name)) {
        return Recipe.of(
            PersistenceTypeHandler.For(Buffer.class)
                .field("array", Object.class, BufferRecipes::array)
                .field("offset", int.class, buffer -> buffer.hasArray() ? buffer.arrayOffset() : 0)
                .field("capacity", int.class, Buffer::capacity)
                .field("mark", int.class, BufferRecipes::mark)
                .field("position", int.class, Buffer::position)
                .field("limit", int.class, Buffer::limit)
                .field("readOnly", boolean.class, Buffer::isReadOnly)
                .field(
                    "order",
                    ByteOrder.class,
                    buffer -> buffer instanceof ByteBuffer bytes ? bytes.order() : null)
                .create(stored -> create(family, stored)),
            Recipe.Nature.UNKNOWN);
      }
    }
    return null;
  }

  @SuppressWarnings("ByteBufferBackingArray") // the offset is stored too
  private static Object array(Buffer buffer) {
    if (buffer.hasArray()) {
      return buffer.array();
    } else if (buffer.isDirect() || !buffer.isReadOnly()) {
      throw new Refusal(
          buffer.getClass(),
          "It is direct, or a view of another buffer. Store a heap buffer, or an array.");
    }
    Class<?> family = familyOf(buffer.getClass());
    Object copy =
        Array.newInstance(requireNonNull(ARRAYS.get(family)).componentType(), buffer.capacity());
    call(family, buffer.duplicate().clear(), "get", copy);
    return copy;
  }

  private static int mark(Buffer buffer) {
    try {
      return buffer.duplicate().reset().position();
    } catch (InvalidMarkException e) {
      return -1;
    }
  }

  private static Buffer create(Class<?> family, StoredFields stored) {
    Buffer buffer =
        call(family, null, "wrap", stored.<Object>get("array"))
            .slice(stored.get("offset"), stored.get("capacity"));
    if (stored.<Boolean>get("readOnly")) {
      buffer = call(family, buffer, "asReadOnlyBuffer");
    }
    if (stored.<Integer>get("mark") >= 0) {
      buffer.position(stored.get("mark")).mark();
    }
    buffer.limit(stored.get("limit")).position(stored.get("position"));
    return buffer instanceof ByteBuffer bytes ? bytes.order(stored.get("order")) : buffer;
  }

  /** Each family has these methods, but {@link Buffer} does not. */
  private static Buffer call(
      Class<?> family, @Nullable Buffer buffer, String method, Object... arguments) {
    try {
      return (Buffer)
          family
              .getMethod(
                  method, Arrays.stream(arguments).map(Object::getClass).toArray(Class<?>[]::new))
              .invoke(buffer, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(method + " failed: " + Failures.describe(e), e);
    }
  }
}
