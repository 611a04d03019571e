package dev.heapstone.base.wrapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Has wrappers written for interfaces that cannot be annotated, such as a library's. */
@Documented
@Retention(RetentionPolicy.SOURCE)
@Target({ElementType.TYPE, ElementType.PACKAGE})
public @interface GenerateWrapperFor {
  /** The names of the interfaces, as an import has them: {@code "java.util.Map.Entry"}. */
  String[] value();
}
