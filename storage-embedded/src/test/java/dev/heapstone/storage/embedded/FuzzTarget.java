package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.Model.Node;
import dev.heapstone.storage.internal.disk.FusedDisk;
import dev.heapstone.storage.internal.inspection.Verifier;
import dev.heapstone.storage.internal.log.FileHeader;
import dev.heapstone.storage.internal.log.Manifest;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * Changes bytes in a small storage, makes every checksum right again, and uses the storage. That
 * may fail, but only with the exceptions that the API names.
 */
public final class FuzzTarget {
  private static final int HEADER = 36;
  private static final int BLOCK_HEADER = 37;
  private static final SimulatedDisk BASE = base();
  private static final Manifest MANIFEST = manifest();

  private FuzzTarget() {}

  /** Has freed ids, a checkpoint, and a tail with a record in pieces. */
  private static SimulatedDisk base() {
    SimulatedDisk disk = new SimulatedDisk(1);
    try (Manager storage =
        Simulation.start(
            disk,
            Simulation.configuration()
                .setDataFileEvaluator(Storage.DataFileEvaluator(1024, 30_000)))) {
      List<Object> root = storage.ensureRoot(ArrayList::new);
      Object garbage = new int[1];
      storage.store(garbage);
      Simulation.forget(storage, garbage);
      root.addAll(
          List.of(
              root,
              "text",
              DayOfWeek.MONDAY,
              BigDecimal.TEN,
              LocalDate.EPOCH,
              new long[2],
              new TreeMap<>(Map.of(1, 2.0)),
              List.of(new Node(1), new Node(2), new Node(3)),
              new HashSet<>(Set.of("\u20ac")),
              Optional.of(1),
              Lazy.Reference(new Node(4))));
      storage.store(root);
      storage.issueFullGarbageCollection();
      storage.started().store.forceCheckpoint(true);
      storage.store(root);
      root.add(Lazy.Reference(new byte[33_000]));
      storage.store(root);
      return disk.afterKill();
    }
  }

  private static Manifest manifest() {
    try {
      return Manifest.read(new FusedDisk(BASE), Simulation.FOLDER);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Each four bytes name a file, an offset and a new byte. If one is left over, the index is
   * deleted.
   */
  public static void fuzzerTestOneInput(byte[] input) {
    use(input);
  }

  /** Returns the exception, or null if all worked. */
  static RuntimeException use(byte[] input) {
    SimulatedDisk disk = changed(input);
    RuntimeException failure = null;
    try (FileStore store =
        FileStore.open(Simulation.configuration().setReadOnly(true).createConfiguration(), disk)) {
      Verifier.verify(store);
    } catch (StorageException e) {
      failure = e;
    }
    try (Manager storage = Simulation.start(disk, Simulation.configuration())) {
      if (storage.root() instanceof List<?> list) {
        list.stream().filter(Lazy.class::isInstance).forEach(lazy -> ((Lazy<?>) lazy).get());
      }
      storage.createTypeStatistics();
      storage.issueFullGarbageCollection();
      storage.issueFullFileCheck();
    } catch (StorageException | PersistenceException e) {
      failure = e;
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof VirtualMachineError error && !isInHashCode(error)) {
        throw error;
      }
    }
    assertThat(disk.openFiles).isZero();
    return failure;
  }

  /**
   * A changed reference can make a set hold a list that holds itself. The engine can only report
   * that.
   */
  private static boolean isInHashCode(VirtualMachineError error) {
    return error instanceof StackOverflowError
        && Stream.of(error.getStackTrace())
            .allMatch(frame -> frame.getClassName().startsWith("java."));
  }

  private static SimulatedDisk changed(byte[] input) {
    Map<Path, byte[]> files = new TreeMap<>();
    BASE.files(Simulation.FOLDER).keySet().forEach(file -> files.put(file, BASE.content(file)));
    files.values().removeIf(content -> content.length == 0);
    List<byte[]> contents = List.copyOf(files.values());
    for (ByteBuffer in = ByteBuffer.wrap(input); in.remaining() >= 4; ) {
      byte[] content = contents.get(Byte.toUnsignedInt(in.get()) % contents.size());
      // Only the start of the large record is more than its bytes.
      content[HEADER + in.getChar() % (content.length > 30_000 ? 64 : content.length - HEADER)] =
          in.get();
    }
    Path index = Simulation.FOLDER.resolve("index-" + MANIFEST.checkpoint().file());
    Path manifest = Simulation.FOLDER.resolve("manifest-" + MANIFEST.number());
    sealIndex(BASE.content(index), files.get(index), files.get(manifest));
    SimulatedDisk disk = BASE.afterKill();
    files.forEach(
        (file, content) -> {
          if (file.toString().endsWith(".dat")) {
            sealBlocks(content);
          }
          disk.tamper(file, content);
        });
    if (input.length % 4 == 1) {
      Simulation.deleteIndex(disk);
    }
    return disk;
  }

  private static void sealBlocks(byte[] content) {
    ByteBuffer file = little(content);
    for (int at = HEADER, size; at + BLOCK_HEADER <= file.limit(); at += size) {
      size = Math.min(file.limit() - at, BLOCK_HEADER + file.getChar(at + 4));
      CRC32C crc = new CRC32C();
      crc.update(
          little(new byte[20])
              .putLong(MANIFEST.storageId().getLeastSignificantBits())
              .putInt(file.getInt(28))
              .putLong(at)
              .flip());
      crc.update(content, at + 4, size - 4);
      file.putInt(at, (int) crc.getValue());
    }
  }

  /** A page ends where the sound directory has the checksum of what lies before. */
  private static void sealIndex(byte[] sound, byte[] index, byte[] manifest) {
    int directory = (int) MANIFEST.checkpoint().offset();
    for (int start = HEADER, end = start + 1; end <= directory; end++) {
      int checksum = FileHeader.checksum(sound, start, end - start);
      for (int at = directory; at + 4 <= sound.length; at++) {
        if (little(sound).getInt(at) == checksum) {
          little(index).putInt(at, FileHeader.checksum(index, start, end - start));
          start = end;
        }
      }
    }
    little(manifest)
        .putInt(
            manifest.length - 4, FileHeader.checksum(index, directory, index.length - directory));
    little(manifest)
        .putInt(HEADER, FileHeader.checksum(manifest, HEADER + 4, manifest.length - HEADER - 4));
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
