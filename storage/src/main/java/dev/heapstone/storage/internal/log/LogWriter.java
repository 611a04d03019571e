package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Appends commits. One thread calls {@link #append} or {@link #retire} at a time; any may call
 * {@link #flush}.
 *
 * <p>A group of commits is appended whole or not at all: after a failure the files are cut back,
 * and if that fails too, nothing more is written.
 */
public final class LogWriter implements Closeable {
  /** What a group of commits has added. */
  public record Appended(
      long sequence, long epoch, long bytes, List<DataFile> grown, List<Placements> placements) {}

  /** Less than this for each channel is not worth a thread and a sync. */
  private static final int SMALLEST_SHARE = 512 << 10;

  private final Folder folder;
  private final boolean syncsCommits;
  private final int smallestShare;
  private final Channel[] channels;
  private final long epoch = Unique.next();
  private final Consumer<List<Channel>> rollBack = this::cutBack;
  private final AtomicLong durable;
  private volatile long written;
  private int turn;

  /** The head files that earlier starts have left, until the first commit has synced them. */
  private @Nullable List<DataFile> inherited;

  /** All of {@code state} must be durable. */
  public LogWriter(
      Folder folder, LogState state, List<DataFile> orphans, StorageConfiguration configuration) {
    this.folder = folder;
    syncsCommits = configuration.durability() == Durability.FULL;
    FileLimit limit = new FileLimit(configuration.dataFileEvaluator());
    smallestShare = Math.min(SMALLEST_SHARE, limit.bytes);
    written = state.sequence();
    durable = new AtomicLong(written);
    Map<Integer, DataFile> heads = new HashMap<>();
    for (DataFile file : state.files()) {
      heads.put(file.channel(), file);
    }
    inherited = List.copyOf(heads.values());
    for (DataFile orphan : orphans) {
      // A power cut may yet bring back a manifest that lists it, and no older file may have newer
      // commits.
      heads.computeIfPresent(
          orphan.channel(), (channel, head) -> head.number() < orphan.number() ? null : head);
    }
    AtomicInteger nextFile = new AtomicInteger(state.nextFile());
    channels = new Channel[configuration.channelCountProvider().getChannelCount()];
    for (int i = 0; i < channels.length; i++) {
      channels[i] = new Channel(folder, i, limit, nextFile, heads.get(i));
    }
  }

  /** Appends a commit for each batch that has records. Returns null if none has. */
  public @Nullable Appended append(List<RecordBatch> batches) throws IOException {
    List<Channel> used = new ArrayList<>();
    List<Placements> placements = new ArrayList<>();
    long sequence = written;
    long bytes = 0;
    boolean done = false;
    try {
      for (RecordBatch batch : batches) {
        long size = bytesOf(batch);
        if (size > 0) {
          syncEarlierCuts();
          write(batch, cuts(batch, size), ++sequence, used, placements);
          bytes += size + Block.HEADER;
        }
      }
      folder.disk().inParallel(used.size(), i -> finish(used.get(i)));
      List<DataFile> grown = new ArrayList<>();
      for (Channel channel : used) {
        channel.written(grown);
      }
      Appended appended =
          used.isEmpty() ? null : new Appended(sequence, epoch, bytes, grown, placements);
      done = true;
      turn = (turn + used.size()) % channels.length;
      written = sequence;
      if (syncsCommits) {
        durable.set(sequence);
      }
      return appended;
    } finally {
      if (!done) {
        rollBack(used);
      }
      for (int i = 0; i < used.size(); i++) {
        used.get(i).release();
      }
    }
  }

  /**
   * A process that was killed between a cut and its sync has left no tail to see. A power cut could
   * bring those blocks back, beside a new commit with their sequence. A start that writes nothing
   * need not care.
   */
  private void syncEarlierCuts() throws IOException {
    if (inherited == null) {
      return;
    }
    for (DataFile head : inherited) {
      try (DiskFile file = folder.open(folder.file(head), head.number(), Disk.Mode.WRITE)) {
        file.sync();
      }
    }
    for (int channel : folder.findChannels()) {
      folder.disk().syncDirectory(folder.channel(channel));
    }
    inherited = null;
  }

  private void write(
      RecordBatch batch,
      IntList cuts,
      long sequence,
      List<Channel> used,
      List<Placements> placements)
      throws IOException {
    int shares = cuts.size() - 1;
    int first = placements.size();
    for (int share = 0; share < shares; share++) {
      placements.add(new Placements());
      if (share == used.size()) {
        Channel channel = channels[(turn + share) % channels.length];
        channel.begin();
        used.add(channel);
      }
    }
    ShareWriter.Stamp stamp =
        new ShareWriter.Stamp(folder.storageId(), sequence, epoch, durable.get(), shares);
    folder
        .disk()
        .inParallel(
            shares,
            share ->
                new ShareWriter(used.get(share), stamp, placements.get(first + share))
                    .write(batch, cuts.get(share), cuts.get(share + 1)));
  }

  private void finish(Channel channel) throws IOException {
    channel.drain();
    if (syncsCommits) {
      channel.sync();
    }
  }

  private static long bytesOf(RecordBatch batch) {
    long bytes = batch.bodyBytes() + 2L * batch.size();
    for (int record = batch.nextDropped(0); record >= 0; record = batch.nextDropped(record + 1)) {
      bytes -= batch.length(record) + 2;
    }
    return bytes;
  }

  /** Above 0 for each record that is written, even an empty one. */
  private static int bytesOf(RecordBatch batch, int record) {
    return batch.isDropped(record) ? 0 : batch.length(record) + 2;
  }

  /** The bounds of shares of about equal size, none of them empty. */
  private IntList cuts(RecordBatch batch, long bytes) {
    long shares = Math.min(channels.length, bytes / smallestShare);
    IntList cuts = new IntList();
    cuts.add(0);
    long before = 0;
    for (int record = 0; record < batch.size() && cuts.size() < shares; record++) {
      int size = bytesOf(batch, record);
      if (size > 0 && before >= bytes / shares * cuts.size()) {
        cuts.add(record);
      }
      before += size;
    }
    cuts.add(batch.size());
    return cuts;
  }

  private void rollBack(List<Channel> used) {
    try {
      LowMemory.retry(used, rollBack);
    } catch (RuntimeException | Error e) {
      folder.disk().blow(e);
    }
  }

  private void cutBack(List<Channel> used) {
    try {
      for (Channel channel : used) {
        channel.rollBack();
      }
    } catch (IOException e) {
      folder.disk().blow(e);
    }
  }

  /** Whether a channel appends to a file. Any thread may ask. */
  public boolean isHead(DataFile file) {
    return file.channel() < channels.length && channels[file.channel()].hasHead(file.number());
  }

  /** Makes sure that this writer never touches a file again. */
  public void retire(DataFile file) throws IOException {
    syncEarlierCuts();
    if (isHead(file)) {
      channels[file.channel()].leaveHead();
    }
  }

  /** Makes all that was appended durable. */
  public void flush() throws IOException {
    long target = written;
    if (durable.get() < target) {
      for (Channel channel : channels) {
        channel.sync();
      }
      durable.accumulateAndGet(target, Math::max);
    }
  }

  @Override
  public void close() {
    for (Channel channel : channels) {
      channel.close();
    }
  }
}
