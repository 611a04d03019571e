package dev.heapstone.storage.internal.salvage;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.storage.internal.index.StoredIndex;
import dev.heapstone.storage.internal.log.Gleaner;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.LogReader;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.log.Remains;
import dev.heapstone.storage.internal.salvage.Loss.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The records that are left and were not freed. The log says what is there, and the index what
 * should be.
 */
final class Survivors implements RecordSource, Closeable {
  private static final int CACHE_BYTES = 16 << 20;

  final Versions versions = new Versions();

  /** The ids that are known to have had a newer record than what is left, if any is. */
  final LongSet missed = new LongSet();

  private final Remains remains;
  private final Consumer<Loss> losses;
  private final LogReader reader;
  private final LogReader.Session session;

  /** The latest commit in which an id has a large record that lacks a piece. */
  private final LongMap<Long> fragments = new LongMap<>();

  private boolean hasGaps;

  Survivors(Remains remains, Consumer<Loss> losses) {
    this.remains = remains;
    this.losses = losses;
    reader = new LogReader(remains);
    session = reader.session(CACHE_BYTES);
    hasGaps = !remains.isComplete();
  }

  void find(Progress progress) throws IOException {
    Gleaner.run(remains, new Gleanings(), progress);
    for (long id : fragments.sortedKeys()) {
      if (requireNonNull(fragments.get(id)) > versions.sequence(id)) {
        missed.add(id);
      }
    }
    compareWithIndex();
    forgetFreed();
  }

  /** Whether any part of the log is damaged, or may be missing. */
  boolean hasGaps() {
    return hasGaps;
  }

  private void compareWithIndex() {
    long settled = remains.settled().sequence();
    LongSet indexed = new LongSet();
    StoredIndex index =
        StoredIndex.read(
            remains.folder(),
            remains.manifest(),
            (id, address, extent) -> {
              indexed.add(id);
              long sequence = versions.sequence(id);
              if (sequence == 0
                  || (sequence <= settled && versions.locate(id).address != address)) {
                missed.add(id);
              }
            });
    // This holds even if the record of the freed ids is lost.
    versions.forEachId(
        id -> {
          if (versions.sequence(id) <= settled && index.covers(id) && !indexed.contains(id)) {
            forget(id);
          }
        });
    if (hasGaps && !index.coversAll()) {
      doubt("No intact index tells what the log should hold.");
    }
  }

  private void forgetFreed() {
    ByteSource ranges = new ByteSource();
    try {
      if (read(IdRanges.FREED, ranges)) {
        LongList known = new LongList();
        missed.forEach(known::add);
        IdRanges.Cursor freed = cursor(ranges);
        Arrays.stream(known.toArray()).filter(id -> freed.ceiling(id) == id).forEach(this::forget);
        IdRanges.Cursor again = cursor(ranges);
        versions.forEachId(
            id -> {
              if (again.ceiling(id) == id) {
                forget(id);
              }
            });
      }
    } catch (MalformedException e) {
      losses.accept(
          new Loss(Kind.DAMAGE, 0, "The record of the freed ids is malformed: " + e.getMessage()));
    }
    forget(IdRanges.FREED);
  }

  private static IdRanges.Cursor cursor(ByteSource ranges) {
    return new IdRanges.Cursor(new ByteSource(ranges.array(), ranges.position(), ranges.end()));
  }

  private void forget(long id) {
    versions.remove(id);
    missed.remove(id);
  }

  private void doubt(String cause) {
    losses.accept(
        new Loss(
            Kind.DOUBT, 0, cause + " Entities that are not listed may be lost or outdated too."));
  }

  boolean has(long id) {
    return versions.sequence(id) != 0;
  }

  @Override
  public boolean read(long id, ByteSource body) {
    if (has(id)) {
      session.read(id, versions.locate(id), body);
    }
    return has(id);
  }

  @Override
  public void expect(long[] ids) {}

  @Override
  public void close() {
    reader.close();
  }

  private final class Gleanings implements Gleaner.Listener {
    @Override
    public void record(long id, long sequence, long address, int extent) {
      versions.offer(id, sequence, address, extent);
    }

    @Override
    public void fragment(long id, long sequence) {
      Long known = fragments.get(id);
      fragments.put(id, known == null ? sequence : Math.max(known, sequence));
    }

    @Override
    public void damage(String what) {
      hasGaps = true;
      losses.accept(new Loss(Kind.DAMAGE, 0, what));
    }

    @Override
    public void torn(long first, long last) {
      String rest = first == last ? "" : ", with all up to commit " + last;
      losses.accept(
          new Loss(
              Kind.TORN,
              0,
              "Commit " + first + " is not whole, as after a crash. It is left out" + rest + "."));
    }

    @Override
    public void incomplete(long sequence) {
      hasGaps = true;
      doubt("Commit " + sequence + " is not whole, and only what is left of it is copied.");
    }
  }
}
