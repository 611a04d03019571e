package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** The yardstick for a synced commit: it appends as many bytes as one, and forces them. */
final class BareFile implements Database {
  private final Object root;
  private final FileChannel file;
  private final ByteBuffer bytes = ByteBuffer.allocateDirect(80);

  BareFile(@Nullable Object root, Path folder) throws IOException {
    this.root = requireNonNull(root);
    file =
        FileChannel.open(
            folder.resolve("log"), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  @Override
  public Object root() {
    return root;
  }

  @Override
  public void store(Object changed) throws IOException {
    file.write(bytes.clear());
    file.force(false);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
