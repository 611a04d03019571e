package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Finds the commits in a storage's {@link Remains} that are neither settled nor whole.
 *
 * <p>One that a later block calls durable is damaged, and what is left of it is kept. Any other
 * starts a torn tail, but only if there is a manifest: without one, it may as well be settled, or
 * have a hole from dissolving.
 */
final class TailSurvey {
  private final Remains remains;
  private final boolean hasManifest;
  private final NavigableMap<Long, List<Verdict.Found>> commits = new TreeMap<>();

  /** Without a manifest, all that is durable counts as settled. */
  private long settled;

  private long durable;
  private boolean hasBreak;

  private TailSurvey(Remains remains) {
    this.remains = remains;
    hasManifest = remains.manifest() != null;
    settled = remains.settled().sequence();
    durable = settled;
  }

  /** Tells the listener of those commits, and returns the last sequence before a torn tail. */
  static long lastToKeep(Remains remains, Gleaner.Listener listener) throws IOException {
    TailSurvey survey = new TailSurvey(remains);
    Map<Integer, Long> lengths = remains.settled().lengths();
    for (DataFile file : remains.files()) {
      if (lengths.containsKey(file.number()) || file.number() >= remains.settled().nextFile()) {
        survey.scan(file, lengths.getOrDefault(file.number(), 0L));
      }
    }
    return survey.judge(listener);
  }

  private void scan(DataFile file, long from) throws IOException {
    try (DiskFile open = remains.open(file)) {
      for (BlockScanner scanner = remains.scanner(open, file, from); !scanner.isAtEnd(); ) {
        Block block = scanner.block();
        if (block == null) {
          hasBreak = true;
          scanner.advance(1);
        } else {
          add(new Verdict.Found(block, file.channel(), true));
          scanner.advance(block.size());
        }
      }
    }
  }

  private void add(Verdict.Found found) {
    durable = Math.max(durable, found.block().durable());
    settled = hasManifest ? settled : durable;
    commits.computeIfAbsent(found.block().sequence(), sequence -> new ArrayList<>(1)).add(found);
    commits.headMap(settled, true).clear();
  }

  private long judge(Gleaner.Listener listener) {
    long last = commits.isEmpty() ? settled : commits.lastKey();
    boolean allAreWhole = true;
    for (long sequence = settled + 1; sequence <= last; sequence++) {
      if (Verdict.of(sequence - 1, commits.getOrDefault(sequence, List.of())).keep() < sequence) {
        if (hasManifest && sequence > durable) {
          listener.torn(sequence, last);
          return sequence - 1;
        }
        listener.incomplete(sequence);
        allAreWhole = false;
      }
    }
    if (hasManifest && hasBreak && allAreWhole) {
      // Those bytes were a further commit, of which no block is left.
      listener.torn(last + 1, last + 1);
    }
    return last;
  }
}
