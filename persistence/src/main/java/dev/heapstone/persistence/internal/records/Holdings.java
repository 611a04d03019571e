package dev.heapstone.persistence.internal.records;

import dev.heapstone.base.internal.collections.LongSet;
import org.jspecify.annotations.Nullable;

/**
 * The entities that the application can store a reference to, whether or not the root reaches them.
 */
public interface Holdings {
  /**
   * What is held at one moment.
   *
   * @param ids some may have no record yet
   * @param highestId any id above this is given out later
   */
  record Census(LongSet ids, long highestId) {}

  /** Hears of the entities that come to be held. Any thread may call it. */
  interface Keeper {
    /** Keeps an entity and all that it reaches. Returns false if it is too late for that. */
    boolean keep(long id);
  }

  Census census();

  /** Whether the JVM has collected garbage since the last call. */
  boolean mayHaveShrunk();

  /**
   * From now on, tells a keeper of each entity that is loaded or being asked for. Null ends that.
   */
  void watch(@Nullable Keeper keeper);
}
