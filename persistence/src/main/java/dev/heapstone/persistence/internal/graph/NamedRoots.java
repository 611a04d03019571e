package dev.heapstone.persistence.internal.graph;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.Root;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What extensions keep beside the application's root. Each is loaded only when it is asked for, so
 * a storage starts without their classes.
 */
public final class NamedRoots {
  private final ObjectGraph graph;
  private final ReentrantLock lock = new ReentrantLock();

  /**
   * For each name that is in use, what tells the objects that its user changes and stores by
   * itself.
   */
  private final Map<String, Predicate<Object>> inUse = new ConcurrentHashMap<>();

  NamedRoots(ObjectGraph graph) {
    this.graph = graph;
  }

  /**
   * The root with a name, which is in use until {@link #release}. If there is none, the supplier's
   * is committed.
   */
  public Object acquire(String name, Supplier<Object> initial, Predicate<Object> managed) {
    lock.lock();
    try {
      checkIsFree(name);
      Map<String, Lazy<?>> roots = copyOfStored();
      Object root = Lazy.get(roots.get(name));
      if (root == null) {
        root = initial.get();
        roots.put(name, Lazy.Reference(root));
        graph.storeRoot(Root.NAMED, () -> roots);
      }
      inUse.put(name, managed);
      return root;
    } finally {
      lock.unlock();
    }
  }

  public void release(String name) {
    inUse.remove(name);
  }

  private void checkIsFree(String name) {
    if (inUse.containsKey(name)) {
      throw new PersistenceException("it is open already. Close that first.");
    }
  }

  /** Whether only an extension may store or change an object. */
  boolean isManaged(Object object) {
    return !inUse.isEmpty() && inUse.values().stream().anyMatch(managed -> managed.test(object));
  }

  /** Commits that a name has no root, without loading the one that it had. */
  public void remove(String name) {
    lock.lock();
    try {
      checkIsFree(name);
      Map<String, Lazy<?>> roots = copyOfStored();
      if (roots.remove(name) != null) {
        graph.storeRoot(Root.NAMED, () -> roots);
      }
    } finally {
      lock.unlock();
    }
  }

  /** A change is made to a copy, so a failed commit leaves nothing to undo. */
  private Map<String, Lazy<?>> copyOfStored() {
    Map<String, Lazy<?>> roots = new TreeMap<>();
    if (graph.loadRoot(Root.NAMED, null) instanceof Map<?, ?> stored) {
      stored.forEach(
          (name, root) -> {
            // A salvage may have left a null.
            if (root instanceof Lazy<?> lazy) {
              roots.put((String) name, lazy);
            }
          });
    }
    return roots;
  }
}
