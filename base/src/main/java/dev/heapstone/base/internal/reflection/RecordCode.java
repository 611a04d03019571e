package dev.heapstone.base.internal.reflection;

import dev.heapstone.base.internal.collections.IntList;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Tells from a record's class file what its canonical constructor and its equals do. */
public final class RecordCode {
  private static final int ALOAD_0 = 0x2A;
  private static final int INVOKESPECIAL = 0xB7;
  private static final int PUTFIELD = 0xB5;
  private static final int INVOKEDYNAMIC = 0xBA;
  private static final int IRETURN = 0xAC;
  private static final int RETURN = 0xB1;
  private static final int ILOAD = 0x15;
  private static final int ILOAD_0 = 0x1A;

  /** In a pattern, a byte of an index into the constant pool. */
  private static final int ANY = -1;

  private RecordCode() {}

  /**
   * Whether the constructor only assigns its arguments, as an implicit one does. False if the class
   * file cannot be read.
   *
   * <p>It searches the file for that code with its length in front. No other method can have it:
   * only the canonical constructor may set the fields, and text in a class file has no zero byte.
   */
  public static boolean onlyAssigns(Class<?> record, Class<?>[] parameters) {
    return contains(classFile(record), implicitCode(parameters));
  }

  /**
   * Whether the compiler has written its {@code equals}. False if the class file cannot be read.
   */
  public static boolean hasImplicitEquals(Class<?> record) {
    IntList code = new IntList();
    append(code, 0, 0, 0, 8, ALOAD_0, ALOAD_0 + 1, INVOKEDYNAMIC, ANY, ANY, 0, 0, IRETURN);
    return contains(classFile(record), code);
  }

  /** Empty if it cannot be read. */
  public static byte[] classFile(Class<?> type) {
    String file = "/" + type.getName().replace('.', '/') + ".class";
    try (InputStream in = type.getResourceAsStream(file)) {
      return in == null ? new byte[0] : in.readAllBytes();
    } catch (IOException e) {
      return new byte[0];
    }
  }

  private static IntList implicitCode(Class<?>[] parameters) {
    IntList code = new IntList();
    append(code, 0, 0, 0, 0, ALOAD_0, INVOKESPECIAL, ANY, ANY);
    int local = 1;
    for (Class<?> parameter : parameters) {
      int family = loadFamily(parameter);
      if (local < 4) {
        append(code, ALOAD_0, ILOAD_0 + 4 * family + local, PUTFIELD, ANY, ANY);
      } else {
        append(code, ALOAD_0, ILOAD + family, local, PUTFIELD, ANY, ANY);
      }
      local += parameter == long.class || parameter == double.class ? 2 : 1;
    }
    code.add(RETURN);
    int length = code.size() - 4;
    code.set(2, length >> 8);
    code.set(3, length & 0xFF);
    return code;
  }

  /** The load instructions come in the order int, long, float, double, reference. */
  private static int loadFamily(Class<?> type) {
    return type.isPrimitive()
        ? 1 + List.<Class<?>>of(long.class, float.class, double.class).indexOf(type)
        : 4;
  }

  private static void append(IntList code, int... bytes) {
    for (int next : bytes) {
      code.add(next);
    }
  }

  private static boolean contains(byte[] file, IntList code) {
    for (int start = 0; start + code.size() <= file.length; start++) {
      if (file[start + 4] == ALOAD_0 && matches(file, start, code)) {
        return true;
      }
    }
    return false;
  }

  private static boolean matches(byte[] file, int start, IntList code) {
    for (int i = 0; i < code.size(); i++) {
      if (code.get(i) != ANY && code.get(i) != (file[start + i] & 0xFF)) {
        return false;
      }
    }
    return true;
  }
}
