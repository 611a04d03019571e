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
import java.util.regex.Pattern;

/** Reads people's text files, and quotes their text. */
public final class Text {
  private static final int LONGEST_QUOTE = 80;
  private static final Pattern PADDING =
      Pattern.compile(
          "^[\\s\\p{Z}\\p{Cf}\\x1A]++|(?<![\\s\\p{Z}\\p{Cf}\\x1A])[\\s\\p{Z}\\p{Cf}\\x1A]++$");

  private Text() {}

  /** A file in UTF-8 or UTF-16, with or without a byte-order mark. Other encodings are refused. */
  public static String read(Path file, int largest) throws IOException {
    byte[] bytes = bytes(file, largest);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      return unicode(in, charsetOf(bytes));
    } catch (CharacterCodingException e) {
      throw new IOException(
          "byte " + in.position() + " is neither UTF-8 nor UTF-16. Save it as UTF-8", e);
    }
  }

  /** A whole file, unless it is too large. */
  public static byte[] bytes(Path file, int largest) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return bytes(in, largest);
    }
  }

  /** The rest of a stream, unless it is too large. */
  public static byte[] bytes(InputStream in, int largest) throws IOException {
    byte[] bytes = in.readNBytes(largest + 1);
    if (bytes.length > largest) {
      throw new IOException("it is larger than " + largest + " bytes");
    }
    return bytes;
  }

  /** As UTF-8 or UTF-16, or else in another encoding, with U+FFFD for what that cannot read. */
  public static String decode(byte[] bytes, Charset otherwise) {
    try {
      return unicode(ByteBuffer.wrap(bytes), charsetOf(bytes));
    } catch (CharacterCodingException e) {
      return new String(bytes, otherwise);
    }
  }

  private static String unicode(ByteBuffer in, Charset charset) throws CharacterCodingException {
    String text = charset.newDecoder().decode(in).toString();
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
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

  /** Without the spaces and invisible marks at its ends. */
  public static String trim(String text) {
    return PADDING.matcher(text).replaceAll("");
  }

  /** The start of a text, on one line. */
  public static String forMessage(String text) {
    return oneLine(text.substring(0, Math.min(text.length(), LONGEST_QUOTE)));
  }

  /** All of a text, on one line. */
  public static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
