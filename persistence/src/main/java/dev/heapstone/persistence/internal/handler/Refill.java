package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.classes.Containers;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs the application's filler on an instance that is in use. The stored parts may then be that
 * instance's own collections, or views of them, which a filler that clears and adds would empty. So
 * it is given copies, and the originals only if it turns out to keep them.
 *
 * @param holds whether a field's getter gives this part
 */
record Refill(
    List<@Nullable Object> stored,
    BiPredicate<Integer, @Nullable Object> holds,
    IntFunction<Class<?>> declared) {
  void run(Consumer<List<@Nullable Object>> filler, LazyOwner storage) {
    List<Runnable> resets = new ArrayList<>();
    List<@Nullable Object> given = new ArrayList<>();
    for (int i = 0; i < stored.size(); i++) {
      Object part = stored.get(i);
      given.add(
          part instanceof Optional<?> optional
              ? optional.map(inner -> guard(inner, Object.class, resets, storage))
              : part != null
                      && (holds.test(i, part) || !Modifier.isPublic(part.getClass().getModifiers()))
                  ? guard(part, declared.apply(i), resets, storage)
                  : part);
    }
    try {
      filler.accept(given);
      if (takeBack(given)) {
        filler.accept(given);
      }
    } finally {
      resets.forEach(Runnable::run);
    }
  }

  /** A lazy collection is too large to copy, and is put back afterwards. */
  private static Object guard(
      Object part, Class<?> type, List<Runnable> resets, LazyOwner storage) {
    if (LazyCollectionHandler.named(part.getClass().getName())
        instanceof LazyCollectionHandler lazy) {
      resets.add(lazy.resetter(part, storage));
      return part;
    }
    return part instanceof Collection<?> || part instanceof Map<?, ?>
        ? Containers.shallowCopy(part, type)
        : part;
  }

  /**
   * Puts the originals in place of the copies that were kept, and returns whether there were any.
   */
  private boolean takeBack(List<@Nullable Object> given) {
    boolean any = false;
    for (int i = 0; i < given.size(); i++) {
      if (given.get(i) != stored.get(i) && holds.test(i, given.get(i))) {
        given.set(i, stored.get(i));
        any = true;
      }
    }
    return any;
  }
}
