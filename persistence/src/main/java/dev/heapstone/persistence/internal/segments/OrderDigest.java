package dev.heapstone.persistence.internal.segments;

import dev.heapstone.base.internal.reflection.ClassCode;
import dev.heapstone.base.internal.reflection.RecordCode;
import dev.heapstone.base.internal.reflection.Reflection;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A digest of the code on which the order of a class's instances, or that of a comparator, is
 * likely to depend: its own, its superclasses', and that of the comparable classes in its fields.
 * An enum's has the order of its constants.
 */
final class OrderDigest {
  private static final ClassValue<String> ALL =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          return Signatures.digest(involved(type).map(ClassCode::digest).sorted());
        }
      };

  private OrderDigest() {}

  static String of(Class<?> type) {
    return ALL.get(type);
  }

  /** The digest that release 0.1.0 has stored, which changes with any byte of the class files. */
  static String ofClassFiles(Class<?> type) {
    return Signatures.digest(
        involved(type).map(one -> Arrays.hashCode(RecordCode.classFile(one))).sorted());
  }

  private static Stream<Class<?>> involved(Class<?> first) {
    List<Class<?>> types = new ArrayList<>(List.of(first));
    for (int next = 0; next < types.size(); next++) {
      Stream.<Class<?>>concat(
              Stream.ofNullable(types.get(next).getSuperclass()),
              Stream.of(types.get(next).getDeclaredFields())
                  .<Class<?>>map(Field::getType)
                  .filter(Comparable.class::isAssignableFrom))
          .filter(type -> !Reflection.isPlatform(type) && !types.contains(type))
          .forEach(types::add);
    }
    return types.stream();
  }
}
