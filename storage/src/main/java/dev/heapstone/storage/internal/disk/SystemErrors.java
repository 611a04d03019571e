package dev.heapstone.storage.internal.disk;

import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;

/**
 * Tells the operating system's errors apart. Java passes on only their text, which may be
 * translated. So a text that is not the English one is compared with what the same call on {@code
 * /dev/null} says.
 */
final class SystemErrors {
  static final boolean IS_WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  private static final String NULL_DEVICE = "/dev/null";

  /** EINVAL, ENOTSUP (in the words of Linux and of musl), ENOSYS and ENOTTY. */
  private static final List<String> NOT_SUPPORTED =
      List.of(
          "Invalid argument",
          "Operation not supported",
          "Not supported",
          "Function not implemented",
          "Inappropriate ioctl for device");

  private SystemErrors() {}

  /** Returns a {@link NoDescriptorException} if that is why an open has failed, or else itself. */
  static IOException ofOpening(IOException failure) {
    boolean isUnexplained =
        failure instanceof FileNotFoundException || failure.getClass() == FileSystemException.class;
    String text = String.valueOf(failure.getMessage());
    return isUnexplained && (text.contains("Too many open files") || nothingOpens())
        ? new NoDescriptorException(text)
        : failure;
  }

  private static boolean nothingOpens() {
    try {
      if (!IS_WINDOWS) {
        new FileInputStream(NULL_DEVICE).close();
      }
      return false;
    } catch (IOException e) {
      return true;
    }
  }

  /** Whether a sync has failed only because the file system has no such call. */
  static boolean isUnsupportedSync(IOException failure) {
    String text = String.valueOf(failure.getMessage());
    if (NOT_SUPPORTED.stream().anyMatch(text::contains)) {
      return true;
    }
    try (AsynchronousFileChannel device = AsynchronousFileChannel.open(Path.of(NULL_DEVICE))) {
      device.force(true);
      return false;
    } catch (IOException unsupported) {
      return text.equals(unsupported.getMessage());
    }
  }
}
