package dev.heapstone.base.wrapping;

import static java.util.Objects.requireNonNull;

/**
 * Stands in for an object. A generated wrapper forwards each method to {@link #wrapped()}, so a
 * class that implements it overrides only what it changes.
 *
 * @param <W> the wrapped interface
 */
public interface Wrapper<W> {
  /** The object that calls go to. It is asked for at each call. */
  W wrapped();

  /**
   * Holds the wrapped object. {@code equals}, {@code hashCode} and {@code toString} are not
   * forwarded.
   *
   * @param <W> the wrapped interface
   */
  abstract class Abstract<W> implements Wrapper<W> {
    private final W wrapped;

    /** Throws a {@link NullPointerException} for null. */
    protected Abstract(W wrapped) {
      this.wrapped = requireNonNull(wrapped, "Cannot wrap null");
    }

    @Override
    public final W wrapped() {
      return wrapped;
    }
  }
}
