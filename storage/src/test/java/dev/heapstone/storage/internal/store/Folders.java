package dev.heapstone.storage.internal.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Looks at and tampers with a storage's files, behind its back. */
final class Folders {
  private Folders() {}

  /** At any depth. Never the lock file: opening that would drop this process's lock. */
  static List<Path> files(Path folder, String namePrefix) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !file.endsWith("used.lock"))
          .filter(file -> file.getFileName().toString().startsWith(namePrefix))
          .sorted()
          .toList();
    }
  }

  static Path file(Path folder, String namePrefix) throws IOException {
    List<Path> files = files(folder, namePrefix);
    if (files.size() != 1) {
      throw new AssertionError("Expected one " + namePrefix + " file, but found " + files);
    }
    return files.get(0);
  }

  /** By relative path. */
  static Map<Path, ByteBuffer> contents(Path folder) throws IOException {
    Map<Path, ByteBuffer> contents = new TreeMap<>();
    for (Path file : files(folder, "")) {
      contents.put(folder.relativize(file), ByteBuffer.wrap(Files.readAllBytes(file)));
    }
    return contents;
  }

  /** Makes a folder hold just these contents. */
  static void restore(Path folder, Map<Path, ByteBuffer> contents) throws IOException {
    for (Path file : files(Files.createDirectories(folder), "")) {
      Files.delete(file);
    }
    for (Map.Entry<Path, ByteBuffer> entry : contents.entrySet()) {
      Path file = folder.resolve(entry.getKey());
      byte[] bytes = new byte[entry.getValue().remaining()];
      entry.getValue().get(0, bytes);
      Files.createDirectories(file.getParent());
      Files.write(file, bytes);
    }
  }

  static void flip(Path file, long offset) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.seek(offset);
      int before = open.read();
      open.seek(offset);
      open.write(before ^ (1 << (offset % 8)));
    }
  }

  static void cut(Path file, long length) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(length);
    }
  }
}
