package dev.heapstone.storage.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Path;
import java.util.Arrays;

/** Finds how a text file is encoded. */
final class Encoding {
  private Encoding() {}

  /** UTF-16 by its mark or its zeros, else UTF-8, else Windows-1252. */
  static Charset of(Disk disk, Path path) throws IOException {
    try (InputStream in = new InputFile(disk, path)) {
      ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
      bytes.limit(in.readNBytes(bytes.array(), 0, bytes.capacity()));
      Charset marked = Text.charsetOf(Arrays.copyOf(bytes.array(), Math.min(2, bytes.limit())));
      return !marked.equals(UTF_8) || isUtf8(bytes, in, path)
          ? marked
          : Charset.forName("windows-1252");
    }
  }

  private static boolean isUtf8(ByteBuffer bytes, InputStream rest, Path path) throws IOException {
    CharsetDecoder decoder = UTF_8.newDecoder();
    CharBuffer text = CharBuffer.allocate(bytes.capacity());
    boolean isAscii = true;
    long line = 1;
    for (boolean ended = false; ; ) {
      CoderResult result = decoder.decode(bytes, text.clear(), ended);
      for (int i = 0; i < text.position(); i++) {
        isAscii &= text.get(i) < 0x80;
        line += text.get(i) == '\n' ? 1 : 0;
      }
      if (result.isError() && !isAscii) {
        throw Table.refusal(
            path, line, "the file is in UTF-8, but this line is not. Save all of it as UTF-8");
      }
      if (result.isError() || ended) {
        return !result.isError();
      }
      bytes.compact();
      int count =
          rest.read(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
      ended = count < 0;
      bytes.position(bytes.position() + Math.max(0, count)).flip();
    }
  }
}
