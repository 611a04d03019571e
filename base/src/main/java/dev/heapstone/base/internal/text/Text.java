package dev.heapstone.base.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads people's text files, and quotes their text. */
public final class Text {
  private static final int LONGEST_QUOTE = 80;

  private Text() {}

  /** A file in UTF-8 or UTF-16, with or without a byte-order mark. Other encodings are refused. */
  public static String read(Path file, int largest) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(largest + 1);
    }
    if (bytes.length > largest) {
      throw new IOException("it is larger than " + largest + " bytes");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      String text = charsetOf(bytes).newDecoder().decode(in).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw new IOException(
          "byte " + in.position() + " is neither UTF-8 nor UTF-16. Save it as UTF-8", e);
    }
  }

  /** Without a mark, UTF-16 shows in the zero half of its first character. */
  public static Charset charsetOf(byte[] bytes) {
    if (bytes.length >= 2 && (bytes[0] == 0 || bytes[0] == (byte) 0xFE)) {
      return StandardCharsets.UTF_16BE;
    }
    return bytes.length >= 2 && (bytes[1] == 0 || bytes[0] == (byte) 0xFF)
        ? StandardCharsets.UTF_16LE
        : UTF_8;
  }

  /** The start of a text, on one line. */
  public static String forMessage(String text) {
    return text.substring(0, Math.min(text.length(), LONGEST_QUOTE))
        .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
