package dev.heapstone.persistence.internal.changes;

import dev.heapstone.persistence.internal.format.FieldKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Converts between primitives, but only where nothing is lost. */
final class Numbers {
  private Numbers() {}

  /** The box of that kind with the same value, or null if there is none. */
  static @Nullable Object exactly(@Nullable Object value, FieldKind kind) {
    if (kind == FieldKind.BOOLEAN || kind == FieldKind.CHAR) {
      return (kind == FieldKind.BOOLEAN ? value instanceof Boolean : value instanceof Character)
          ? value
          : null;
    }
    Object source = value instanceof Character letter ? Integer.valueOf(letter) : value;
    if (!(source instanceof Number number)
        || source instanceof BigDecimal
        || source instanceof BigInteger) {
      return null;
    }
    Number converted =
        switch (kind) {
          case BYTE -> Byte.valueOf(number.byteValue());
          case SHORT -> Short.valueOf(number.shortValue());
          case INT -> Integer.valueOf(number.intValue());
          case LONG -> Long.valueOf(number.longValue());
          case FLOAT -> Float.valueOf(number.floatValue());
          default -> Double.valueOf(number.doubleValue());
        };
    return isSame(number, converted) ? converted : null;
  }

  private static boolean isSame(Number a, Number b) {
    return Double.compare(a.doubleValue(), b.doubleValue()) == 0
        && (!Double.isFinite(a.doubleValue()) || exact(a).compareTo(exact(b)) == 0);
  }

  private static BigDecimal exact(Number number) {
    return number instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : new BigDecimal(number.doubleValue());
  }
}
