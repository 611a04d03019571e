package dev.heapstone.storage.embedded.internal.settings;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.storage.Durability;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads directories and words. A fault is an IllegalArgumentException with the reason. */
final class Values {
  private static final Pattern HOME = Pattern.compile("~([/\\\\].*)?");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{|(^|/)\\$[a-zA-Z_]|^%\\w+%");
  private static final Pattern URL = Pattern.compile("\\w{2,}://.*");
  private static final Pattern NO_NAME =
      Pattern.compile("(?i)~[^/\\\\].*|none|null|true|false|yes|no|on|off");

  private Values() {}

  /** A folder that was not meant would start an empty storage, so a doubtful name is refused. */
  static Path directory(String text) {
    require(!text.isBlank(), "Expected a folder");
    require(
        Text.oneLine(text).equals(text), "The name has a line break or another control character");
    require(
        !VARIABLE.matcher(text).find(), "Variables are not expanded, except ~ for the home folder");
    require(!URL.matcher(text).matches(), "It must be a path, and no URL");
    require(
        !NO_NAME.matcher(text).matches(),
        "If that is the folder's name, put ./ before it. For no folder, leave the key out");
    try {
      return path(text);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("That is no path on this system: " + e.getReason(), e);
    }
  }

  /** With the home folder for a leading tilde. */
  static Path path(String text) {
    return HOME.matcher(text).matches()
        ? Path.of(System.getProperty("user.home"), text.replaceFirst("~.?", ""))
        : Path.of(text);
  }

  static Optional<Path> optionalDirectory(String text) {
    return text.isBlank() ? Optional.empty() : Optional.of(directory(text));
  }

  static boolean flag(String text) {
    return switch (word(text)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw new IllegalArgumentException("Expected true or false");
    };
  }

  static Durability durability(String text) {
    return switch (word(text)) {
      case "full" -> Durability.FULL;
      case "relaxed" -> Durability.RELAXED;
      default -> throw new IllegalArgumentException("Expected full or relaxed");
    };
  }

  static String word(String text) {
    return Text.trim(text).toLowerCase(Locale.ROOT);
  }

  static void require(boolean condition, String reason) {
    if (!condition) {
      throw new IllegalArgumentException(reason);
    }
  }
}
