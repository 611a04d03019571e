package dev.heapstone.persistence.internal.serial;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link SerialForm}. It looks up no class by name, so it admits only those that the record
 * lists, and it allocates no array that the record is too short to fill.
 */
public final class SerialInput extends ObjectInputStream {
  private final Source source;
  private final @Nullable Object[] lifted;
  private Class<?> described = Object.class;

  public SerialInput(byte[] bytes, @Nullable Object[] lifted) throws IOException {
    this(new Source(bytes), lifted);
    // Hash tables are larger than their content.
    long longest = 1024 + 8L * bytes.length;
    for (Object object : lifted) {
      longest =
          object != null && object.getClass().isArray()
              ? Math.max(longest, Array.getLength(object))
              : longest;
    }
    setObjectInputFilter(ObjectInputFilter.Config.createFilter("maxarray=" + longest));
    enableResolveObject(true);
  }

  private SerialInput(Source source, @Nullable Object[] lifted) throws IOException {
    super(source);
    this.source = source;
    this.lifted = lifted;
  }

  @Override
  protected @Nullable Object resolveObject(Object object) {
    return object instanceof String position ? lifted[Integer.parseInt(position)] : object;
  }

  @Override
  protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
    described = (Class<?>) requireNonNull(lifted[readInt()]);
    source.rename(described);
    return super.readClassDescriptor();
  }

  @Override
  protected Class<?> resolveClass(ObjectStreamClass descriptor) {
    return described;
  }

  @Override
  protected Class<?> resolveProxyClass(String[] interfaces) throws InvalidClassException {
    throw new InvalidClassException("no proxy is ever stored");
  }

  private static final class Source extends ByteArrayInputStream {
    Source(byte[] bytes) {
      super(bytes);
    }

    /**
     * Makes the descriptor that comes next name a class as it is today. Unless the class declares a
     * version, the JDK derives one from its members, and would refuse it after any edit.
     */
    void rename(Class<?> type) throws IOException {
      int start = pos;
      DataInputStream in = new DataInputStream(this);
      String name = in.readUTF();
      long stored = in.readLong();
      long current = ObjectStreamClass.lookupAny(type).getSerialVersionUID();
      if (name.equals(type.getName()) && stored == current) {
        pos = start;
        return;
      }
      boolean isDeclared =
          Arrays.stream(type.getDeclaredFields())
              .anyMatch(field -> field.getName().equals("serialVersionUID"));
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      DataOutputStream out = new DataOutputStream(bytes);
      out.writeUTF(type.getName());
      out.writeLong(isDeclared ? stored : current);
      transferTo(out);
      buf = bytes.toByteArray();
      count = buf.length;
      pos = 0;
    }
  }
}
