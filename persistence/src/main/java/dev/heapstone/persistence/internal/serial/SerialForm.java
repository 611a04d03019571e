package dev.heapstone.persistence.internal.serial;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.classes.Containers;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.classes.SerialClasses;
import dev.heapstone.persistence.internal.format.Values;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * One object as Java's serialization writes it, less all that has an identity of its own.
 *
 * <p>Arrays and the JDK's private helpers stay inside. Everything else is lifted out, and the
 * stream has its position in its place, as a string. Strings are lifted too, so none is mistaken.
 * Each class is lifted, and its position comes before its descriptor.
 *
 * @param followers the lifted objects that hold state of this one, and are written with it
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record SerialForm(byte[] bytes, List<Object> lifted, Set<Object> followers) {
  public static SerialForm of(Object top) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Output out = new Output(bytes, top)) {
      out.writeObject(top);
      out.flush();
      return new SerialForm(bytes.toByteArray(), out.lifted, out.followers);
    } catch (IOException | StackOverflowError e) {
      throw new Refusal(
          top.getClass(),
          "Writing its serial form failed: "
              + e
              + ". Register a type handler, or mark the field transient.");
    }
  }

  /** The class of what an object comes back as, if that is certain without reading it. */
  public static @Nullable Class<?> classOnReturn(Object top) {
    Object replacement = SerialProbe.replacement(top);
    return replacement == null || SerialClasses.mayResolve(replacement.getClass())
        ? null
        : replacement.getClass();
  }

  private static final class Output extends ObjectOutputStream {
    final List<Object> lifted = new ArrayList<>();
    final Set<Object> followers = Collections.newSetFromMap(new IdentityHashMap<>(4));

    /** The elements of plain arrays, which is where containers keep their users' objects. */
    private final Set<@Nullable Object> content =
        Collections.newSetFromMap(new IdentityHashMap<>(4));

    /** The strings that stand for lifted elements, and are not to be lifted in turn. */
    private final Set<Object> positions = Collections.newSetFromMap(new IdentityHashMap<>(4));

    private final Object instance;
    private final Class<?> top;
    private boolean started;

    Output(OutputStream bytes, Object instance) throws IOException {
      super(bytes);
      this.instance = instance;
      top = instance.getClass();
      enableReplaceObject(true);
    }

    /**
     * The JDK calls this after {@code writeReplace}, so an object with that is seen as its proxy.
     */
    @Override
    protected @Nullable Object replaceObject(@Nullable Object object) {
      boolean isTop = !started;
      started = true;
      if (object == null && isTop) {
        throw new Refusal(
            top, "Its writeReplace makes it come back as null. Register a type handler.");
      } else if (object == null || positions.contains(object)) {
        return object;
      }
      if (isTop ? !(object instanceof String) : staysInside(object)) {
        return object.getClass() == Object[].class ? withPositions((Object[]) object) : object;
      }
      if (!content.contains(object) && holdsState(object.getClass())) {
        followers.add(object);
      }
      return lift(object);
    }

    private String lift(Object object) {
      lifted.add(object);
      return Integer.toString(lifted.size() - 1);
    }

    /** Lifts the elements before the JDK can call their {@code writeReplace}. */
    private @Nullable Object[] withPositions(@Nullable Object[] elements) {
      @Nullable Object[] copy = elements.clone();
      for (int i = 0; i < copy.length; i++) {
        Object element = copy[i];
        if (element != null && element != instance) {
          content.add(element);
          String position = lift(element);
          positions.add(position);
          copy[i] = position;
        }
      }
      return copy;
    }

    private boolean staysInside(Object object) {
      Class<?> type = object.getClass();
      if (Values.isValue(object)
          || content.contains(object)
          || object instanceof SerializedLambda) {
        return false;
      }
      if (type.isArray() || !Reflection.isPlatform(type)) {
        return type.isArray() || SerialClasses.isProxy(type);
      }
      // A lock shares its synchronizer with its conditions, and with its read and write halves.
      boolean isShared =
          Containers.isContainer(type)
              || object instanceof AbstractOwnableSynchronizer
              || object instanceof Throwable;
      return object instanceof Serializable
          && !isShared
          && ((Reflection.isPlatform(top) && !(instance instanceof Map.Entry<?, ?>))
              || !Modifier.isPublic(type.getModifiers()));
    }

    private boolean holdsState(Class<?> type) {
      Class<?> outer = type.getDeclaringClass();
      return Reflection.isPlatform(type)
          || Containers.isContainer(type)
          || (outer != null
              && outer.isAssignableFrom(top)
              && !Modifier.isPublic(type.getModifiers()));
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
      writeInt(lifted.size());
      lifted.add(descriptor.forClass());
      super.writeClassDescriptor(descriptor);
    }
  }
}
