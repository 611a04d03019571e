package dev.heapstone.persistence;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.graph.Copier;
import java.util.List;

/**
 * Makes deep copies, with no storage. A copy is what storing and loading would give: it has the
 * same sharing and cycles, and transient fields are zero. Keep a copier for many copies; it is safe
 * for any number of threads.
 */
public final class ObjectCopier implements AutoCloseable {
  private final Copier copier;

  private ObjectCopier(Copier copier) {
    this.copier = copier;
  }

  /**
   * A copier that takes classes apart with these handlers, and all others as a storage does by
   * default.
   */
  public static ObjectCopier New(PersistenceTypeHandler<?>... handlers) {
    return new ObjectCopier(new Copier(List.of(handlers)));
  }

  /**
   * A copy of an object and all that it reaches. What is behind a {@link Lazy} is loaded and copied
   * too, and the copy belongs to no storage.
   *
   * @throws NullPointerException for null
   * @throws PersistenceException for what a storage would refuse
   */
  @SuppressWarnings("unchecked") // it comes back as what it was
  public <T> T copy(T original) {
    return (T) copier.copy(requireNonNull(original, "Cannot copy null"));
  }

  /** Does nothing, as a copier holds no resource. */
  @Override
  public void close() {}
}
