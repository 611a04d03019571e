package dev.heapstone.viewer.internal.data;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.heapstone.storage.internal.log.History;
import dev.heapstone.storage.internal.transfer.Origin;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How many entities of each type are in each page of the index. Taking it reads every record's
 * start.
 */
public final class Census {
  /** Keeps the last census, and lets one be taken at a time. */
  public static final class Latest {
    /** A census that is quicker is taken again after each commit. */
    private static final long QUICK_NANOS = 200_000_000;

    /** A slower one serves for this many times as long as it took, to spare a busy application. */
    private static final int LIFE = 10;

    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable Census census;
    private long servesUntil;

    public Census of(View view) {
      lock.lock();
      try {
        long start = System.nanoTime();
        if (census == null
            || (!census.commit.equals(view.origin.commit()) && start - servesUntil >= 0)) {
          census = new Census(view);
          long took = System.nanoTime() - start;
          servesUntil = took < QUICK_NANOS ? start : start + took + LIFE * took;
        }
        return census;
      } finally {
        lock.unlock();
      }
    }
  }

  /** One type's entities. */
  static final class Tally {
    long entities;
    long bytes;

    /** Each page that has some, by the number of those in earlier pages. */
    final NavigableMap<Long, Long> pages = new TreeMap<>();

    private long lastPage = -1;

    private void add(long page, int length) {
      if (page != lastPage) {
        pages.put(entities, page);
        lastPage = page;
      }
      entities++;
      bytes += length;
    }
  }

  final History.Position commit;
  private final Map<Integer, Tally> tallies = new HashMap<>();

  /** Why the first record that is left out could not be read. */
  @Nullable String damage;

  private Census(View view) {
    commit = view.origin.commit();
    for (long page : view.pages()) {
      for (long id : view.idsIn(page)) {
        View.Stored entity = view.startUnlessDamaged(id, this::noteDamage);
        if (entity != null) {
          tallies.computeIfAbsent(entity.typeId(), type -> new Tally()).add(page, entity.bytes());
        }
      }
    }
  }

  private void noteDamage(String message) {
    damage = requireNonNullElse(damage, message);
  }

  Tally of(int typeId) {
    return tallies.getOrDefault(typeId, new Tally());
  }

  public JsonNode toJson(Origin origin) {
    ObjectNode json =
        Cells.object().put("commit", Cells.text(commit.sequence())).put("damage", damage);
    ArrayNode types = json.putArray("types");
    origin
        .definitions()
        .forEach(
            (number, type) -> {
              ObjectNode entry =
                  types
                      .addObject()
                      .put("typeId", Cells.text(number))
                      .put("typeName", Origin.sourceName(type.name()))
                      .put("entityCount", Cells.text(of(number).entities))
                      .put("liveDataLength", Cells.text(of(number).bytes));
              IntStream.range(0, type.fields().size())
                  .mapToObj(type::label)
                  .forEach(entry.putArray("fields")::add);
            });
    return json;
  }
}
