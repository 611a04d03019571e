package dev.heapstone.storage.internal.inspection;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.internal.disk.NoDescriptorException;
import dev.heapstone.storage.internal.index.FileUse;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.log.Replay;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.store.Reading;
import dev.heapstone.storage.internal.store.Tracer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/** Checks one snapshot of a store. It goes on after each fault, to find them all. */
public final class Verifier {
  private final FileStore store;
  private final Snapshot snapshot;
  private final Map<Integer, Path> paths = new HashMap<>();
  private final List<StorageFinding> findings = new ArrayList<>();
  private final Location location = new Location();

  /** The ids whose record is in the log where the index says. */
  private final LongSet confirmed = new LongSet();

  /** The ids that have a record in the log and none in the index. They must have been freed. */
  private final LongSet absent = new LongSet();

  private final LongSet indexed = new LongSet();

  /** The number and the bytes of the records that the index names in each file. */
  private final Map<Integer, long[]> used = new HashMap<>();

  private final Progress progress;

  /** In bytes: the log is read once, and then its live records. */
  private final long work;

  private long done;

  private Verifier(FileStore store, Snapshot snapshot, Progress progress) {
    this.progress = progress;
    work = snapshot.usage().stream().mapToLong(use -> use.file().length() + use.bytes()).sum();
    this.store = store;
    this.snapshot = snapshot;
    for (DataFile file : snapshot.state().files()) {
      paths.put(file.number(), store.folder().file(file));
    }
  }

  public static List<StorageFinding> verify(FileStore store) {
    return verify(store, Progress.NONE);
  }

  public static List<StorageFinding> verify(FileStore store, Progress progress) {
    store.checkOpen();
    try (Snapshot snapshot = store.index().snapshot()) {
      Verifier verifier = new Verifier(store, snapshot, progress);
      verifier.checkLog();
      verifier.checkFreed();
      verifier.forEachId(verifier::checkEntry);
      verifier.checkUsage();
      Tracer tracer = new Tracer(store, snapshot);
      verifier.forEachId(id -> verifier.checkReferences(id, tracer));
      return List.copyOf(verifier.findings);
    }
  }

  private void advance(int bytes) {
    done += bytes;
    progress.report(done, work);
  }

  private void forEachId(LongConsumer check) {
    for (long page : snapshot.pageNumbers()) {
      Arrays.stream(snapshot.idsIn(page)).forEach(check);
    }
  }

  private void checkLog() {
    try {
      Replay.run(
          store.folder(),
          LogState.EMPTY,
          snapshot.state(),
          this::checkRecord,
          (file, offset, fault) ->
              findings.add(
                  new StorageFinding(file, offset, 0, String.valueOf(fault.getMessage()))));
    } catch (IOException e) {
      throw Faults.unreadable(store.folder().path(), e);
    }
  }

  /** The records come in the order of their commits. */
  private void checkRecord(long id, long address, int extent) {
    advance(Location.length(extent));
    if (!snapshot.locate(id, location)) {
      absent.add(id);
    } else if (location.address == address && location.extent == extent) {
      confirmed.add(id);
    } else if (confirmed.contains(id)) {
      report(address, id, "is newer than the one that the index names");
    }
  }

  private void checkFreed() {
    ByteSource ranges = new ByteSource();
    try {
      if (snapshot.locate(IdRanges.FREED, location) && !confirmed.contains(IdRanges.FREED)) {
        return;
      }
      new Reading(snapshot, store.reader(), 0).read(IdRanges.FREED, ranges);
      IdRanges.Cursor freed =
          new IdRanges.Cursor(new ByteSource(ranges.array(), ranges.position(), ranges.end()));
      absent.forEach(
          id -> {
            if (freed.ceiling(id) != id) {
              report(0, id, "is in the log, and neither freed nor in the index");
            }
          });
      IdRanges.Cursor again = new IdRanges.Cursor(ranges);
      forEachId(
          id -> {
            if (again.ceiling(id) == id) {
              report(id, "is freed, and still in the index");
            }
          });
    } catch (MalformedException | StorageException e) {
      reportUnreadable(IdRanges.FREED, e);
    }
  }

  private void checkEntry(long id) {
    indexed.add(id);
    snapshot.locate(id, location);
    long[] figures = used.computeIfAbsent(Location.file(location.address), file -> new long[2]);
    figures[0]++;
    figures[1] += Location.length(location.extent);
    if (!confirmed.contains(id)) {
      report(id, "is lost: the index names this place, and no intact block has it there");
    } else if (id > snapshot.state().highestId()) {
      report(id, "has an id that can be given out again");
    }
  }

  private void checkUsage() {
    for (FileUse use : snapshot.usage()) {
      long[] figures = used.getOrDefault(use.file().number(), new long[2]);
      if (figures[0] != use.records() || figures[1] != use.bytes()) {
        Path file = store.folder().file(use.file());
        findings.add(
            new StorageFinding(
                file,
                0,
                0,
                "The index has wrong totals for "
                    + file
                    + ". Delete the index file, and it is rebuilt."));
      }
    }
  }

  /** A collection frees all garbage at once, so this holds for unreachable entities too. */
  private void checkReferences(long id, Tracer tracer) {
    if (!confirmed.contains(id) || id == IdRanges.FREED) {
      return;
    }
    LongList referents = new LongList();
    try {
      Root root = Root.withRecord(id);
      if (root != null) {
        referents.add(tracer.root(root));
      } else if (id < 0) {
        tracer.checkDefinition(id);
      } else {
        tracer.read(id, referents);
        advance(tracer.length());
      }
    } catch (StorageException e) {
      reportUnreadable(id, e);
    }
    for (int i = 0; i < referents.size(); i++) {
      if (referents.get(i) != 0 && !indexed.contains(referents.get(i))) {
        report(id, "refers to " + referents.get(i) + ", which has no record");
      }
    }
  }

  private void reportUnreadable(long id, RuntimeException cause) {
    store.checkOpen();
    if (cause.getCause() instanceof NoDescriptorException) {
      throw cause;
    }
    report(id, "cannot be read (" + cause.getMessage() + ")");
  }

  private void report(long id, String what) {
    snapshot.locate(id, location);
    report(location.address, id, what);
  }

  private void report(long address, long id, String what) {
    Path file = paths.getOrDefault(Location.file(address), store.folder().path());
    long offset = Integer.toUnsignedLong(Location.offset(address));
    findings.add(
        new StorageFinding(
            file, offset, id, file + " at offset " + offset + ": record " + id + " " + what + "."));
  }
}
