package dev.heapstone.codegen;

import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/** Why nothing can be written for an interface. The message says what to change. */
@SuppressWarnings("serial") // it never leaves the processor
final class Fault extends RuntimeException {
  /** Where the fault is, or null for the place that has asked for the code. */
  final @Nullable Element element;

  /** Whether it is a type that a later round may bring. */
  final boolean isMissingType;

  private Fault(@Nullable Element element, String message, boolean isMissingType) {
    super(message);
    this.element = element;
    this.isMissingType = isMissingType;
  }

  Fault(@Nullable Element element, String message) {
    this(element, message, false);
  }

  static Fault missing(@Nullable Element element, Object type) {
    return new Fault(
        element,
        "the type "
            + type
            + " cannot be found. Check its name, and that its library is on the class path.",
        true);
  }
}
