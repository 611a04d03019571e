package dev.heapstone.base.internal.reflection;

import dev.heapstone.base.internal.collections.IntList;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.zip.CRC32C;

/**
 * A digest of what a class does, which compiling the same code again does not change.
 *
 * <p>It covers the class's name and supertypes, its fields with their constant values, and its
 * methods with their instructions. It leaves out line numbers, the names of variables, annotations,
 * the order of the members and the order of the constant pool. The layout of a class file is in
 * chapter 4 of the Java Virtual Machine Specification.
 */
public final class ClassCode {
  private static final int LDC = 0x12;
  private static final int LDC_W = 0x13;
  private static final int IINC = 0x84;
  private static final int TABLESWITCH = 0xAA;
  private static final int LOOKUPSWITCH = 0xAB;
  private static final int WIDE = 0xC4;

  private final ByteBuffer in;

  /** Where each entry of the constant pool starts. */
  private final int[] constants;

  /** The same for each bootstrap method. */
  private final IntList bootstraps = new IntList();

  /** 0 if the class file cannot be found. */
  public static long digest(Class<?> type) {
    return digest(RecordCode.classFile(type));
  }

  static long digest(byte[] classFile) {
    CRC32C crc = new CRC32C();
    try {
      crc.update(new ClassCode(classFile).describe().getBytes(StandardCharsets.UTF_8));
    } catch (RuntimeException e) {
      // Such as a class file of a later Java with a new kind of constant. Then each byte counts.
      crc.update(classFile);
    }
    return crc.getValue();
  }

  private ClassCode(byte[] classFile) {
    in = ByteBuffer.wrap(classFile).position(8);
    constants = new int[u2()];
    for (int i = 1; i < constants.length; i++) {
      constants[i] = in.position();
      int tag = in.get();
      skip(
          switch (tag) {
            case 1 -> u2();
            case 7, 8, 16, 19, 20 -> 2;
            case 15 -> 3;
            case 3, 4, 9, 10, 11, 12, 17, 18 -> 4;
            case 5, 6 -> 8;
            default -> throw new IllegalArgumentException("a constant has the tag " + tag);
          });
      // A long or a double takes two entries.
      i += tag == 5 || tag == 6 ? 1 : 0;
    }
  }

  private String describe() {
    List<String> parts = new ArrayList<>();
    skip(2);
    parts.add(constant(u2()) + " extends " + constant(u2()));
    for (int left = u2(); left > 0; left--) {
      parts.add("implements " + constant(u2()));
    }
    // Instructions refer to the bootstrap methods, which come after them.
    int members = in.position();
    forEachMember(() -> forEachAttribute(name -> {}));
    forEachAttribute(this::findBootstraps);
    in.position(members);
    forEachMember(() -> parts.add(member()));
    Collections.sort(parts);
    return String.join("\n", parts);
  }

  /** Runs an action at the attributes of each field and method. */
  private void forEachMember(Runnable action) {
    for (int kinds = 2; kinds > 0; kinds--) {
      for (int left = u2(); left > 0; left--) {
        skip(6);
        action.run();
      }
    }
  }

  /** Runs an action at the content of each attribute, with its name. */
  private void forEachAttribute(Consumer<String> action) {
    for (int left = u2(); left > 0; left--) {
      String name = text(u2());
      int end = in.getInt() + in.position();
      action.accept(name);
      in.position(end);
    }
  }

  private void findBootstraps(String attribute) {
    for (int left = attribute.equals("BootstrapMethods") ? u2() : 0; left > 0; left--) {
      bootstraps.add(in.position());
      skip(2);
      skip(2 * u2());
    }
  }

  private String member() {
    skip(-6);
    StringBuilder member =
        new StringBuilder().append(u2()).append(constant(u2())).append(constant(u2()));
    forEachAttribute(
        name -> {
          if (name.equals("ConstantValue")) {
            member.append(constant(u2()));
          } else if (name.equals("Code")) {
            member.append(code());
          }
        });
    return member.toString();
  }

  /** Offsets become the numbers of instructions, as an {@code ldc} is longer late in the pool. */
  private String code() {
    skip(4);
    int[] numbers = new int[in.getInt() + 1];
    int start = in.position();
    int end = start + numbers.length - 1;
    for (int count = 0; in.position() < end; numbers[in.position() - start] = ++count) {
      instruction(start, numbers);
    }
    StringBuilder code = new StringBuilder();
    for (in.position(start); in.position() < end; ) {
      code.append(instruction(start, numbers)).append(';');
    }
    for (int handlers = u2(); handlers > 0; handlers--) {
      code.append(List.of(numbers[u2()], numbers[u2()], numbers[u2()], constant(u2())));
    }
    return code.toString();
  }

  private String instruction(int start, int[] numbers) {
    int offset = in.position() - start;
    int opcode = in.get() & 0xFF;
    if (opcode == LDC || opcode == LDC_W) {
      return LDC + constant(opcode == LDC ? in.get() & 0xFF : u2());
    } else if (opcode == TABLESWITCH || opcode == LOOKUPSWITCH) {
      skip(3 - offset % 4);
      return opcode + cases(opcode == TABLESWITCH, jump -> numbers[offset + jump]);
    } else if ((opcode >= 0x99 && opcode <= 0xA8) || (opcode >= 0xC6 && opcode <= 0xC9)) {
      return opcode + ">" + numbers[offset + (opcode >= 0xC8 ? in.getInt() : in.getShort())];
    }
    String constant = namesConstant(opcode) ? constant(u2()) : "";
    byte[] operands = new byte[operandBytes(opcode)];
    in.get(operands);
    return opcode + constant + Arrays.toString(operands);
  }

  private String cases(boolean isTable, IntUnaryOperator target) {
    List<Integer> cases = new ArrayList<>(List.of(target.applyAsInt(in.getInt())));
    int low = isTable ? in.getInt() : 0;
    int count = isTable ? in.getInt() - low + 1 : in.getInt();
    for (int i = 0; i < count; i++) {
      cases.add(isTable ? low + i : in.getInt());
      cases.add(target.applyAsInt(in.getInt()));
    }
    return cases.toString();
  }

  /**
   * {@code ldc2_w}, those from {@code getstatic} to {@code new}, and the others that name a class.
   */
  private static boolean namesConstant(int opcode) {
    return (opcode >= 0xB2 && opcode <= 0xBB)
        || List.of(0x14, 0xBD, 0xC0, 0xC1, 0xC5).contains(opcode);
  }

  /** Those that are neither a jump nor an index into the pool. */
  private int operandBytes(int opcode) {
    return switch (opcode) {
      case 0x10, 0x15, 0x16, 0x17, 0x18, 0x19, 0x36, 0x37, 0x38, 0x39, 0x3A, 0xA9, 0xBC, 0xC5 -> 1;
      case 0x11, IINC, 0xB9, 0xBA -> 2;
      case WIDE -> (in.get(in.position()) & 0xFF) == IINC ? 5 : 3;
      default -> 0;
    };
  }

  /** An entry of the pool, with the entries that it refers to in place of their indexes. */
  private String constant(int index) {
    if (index == 0) {
      return "()";
    }
    int at = constants[index] + 1;
    int tag = in.get(at - 1);
    String content =
        switch (tag) {
          case 1 -> in.getChar(at) + text(index);
          case 3, 4 -> Integer.toString(in.getInt(at));
          case 5, 6 -> Long.toString(in.getLong(at));
          case 9, 10, 11, 12 -> constantAt(at) + constantAt(at + 2);
          case 15 -> in.get(at) + constantAt(at + 1);
          case 17, 18 -> bootstrap(in.getChar(at)) + constantAt(at + 2);
          default -> constantAt(at);
        };
    return "(" + tag + " " + content + ")";
  }

  private String constantAt(int position) {
    return constant(in.getChar(position));
  }

  private String text(int index) {
    int at = constants[index] + 1;
    return new String(in.array(), at + 2, in.getChar(at), StandardCharsets.ISO_8859_1);
  }

  private String bootstrap(int number) {
    int at = bootstraps.get(number);
    StringBuilder call = new StringBuilder(constantAt(at));
    for (int argument = 0; argument < in.getChar(at + 2); argument++) {
      call.append(constantAt(at + 4 + 2 * argument));
    }
    return call.toString();
  }

  private int u2() {
    return in.getChar();
  }

  private void skip(int bytes) {
    in.position(in.position() + bytes);
  }
}
