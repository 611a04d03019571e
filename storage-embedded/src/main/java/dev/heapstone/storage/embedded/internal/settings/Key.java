package dev.heapstone.storage.embedded.internal.settings;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageChannelCountProvider;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A setting's name, and what reads its value. Names match in any case and with any word breaks. */
public record Key<T>(String name, Function<String, T> reader) {
  public static final Key<Path> STORAGE = new Key<>("storage-directory", Values::directory);
  public static final Key<Optional<Path>> BACKUP =
      new Key<>("backup-directory", Values::optionalDirectory);
  public static final Key<Optional<Path>> DELETION =
      new Key<>("deletion-directory", Values::optionalDirectory);
  public static final Key<Optional<Path>> TRUNCATION =
      new Key<>("truncation-directory", Values::optionalDirectory);
  public static final Key<StorageChannelCountProvider> CHANNELS =
      new Key<>("channel-count", text -> Storage.ChannelCountProvider(Quantities.count(text)));
  public static final Key<Long> INTERVAL = new Key<>("housekeeping-interval", Quantities::millis);
  public static final Key<Long> BUDGET = new Key<>("housekeeping-time-budget", Quantities::nanos);
  public static final Key<Integer> MINIMUM_SIZE =
      new Key<>("data-file-minimum-size", Quantities::fileSize);
  public static final Key<Integer> MAXIMUM_SIZE =
      new Key<>("data-file-maximum-size", Quantities::fileSize);
  public static final Key<Double> USE_RATIO =
      new Key<>("data-file-minimum-use-ratio", Quantities::ratio);
  public static final Key<Boolean> CLEANUP_HEAD =
      new Key<>("data-file-cleanup-head-file", Values::flag);
  public static final Key<Durability> DURABILITY = new Key<>("durability", Values::durability);
  public static final Key<Boolean> READ_ONLY = new Key<>("read-only", Values::flag);
  public static final Key<Boolean> LOG_UNSTORED_CHANGES =
      new Key<>("log-unstored-changes", Values::flag);

  private static final List<Key<?>> ALL =
      List.of(
          STORAGE,
          BACKUP,
          DELETION,
          TRUNCATION,
          CHANNELS,
          INTERVAL,
          BUDGET,
          MINIMUM_SIZE,
          MAXIMUM_SIZE,
          USE_RATIO,
          CLEANUP_HEAD,
          DURABILITY,
          READ_ONLY,
          LOG_UNSTORED_CHANGES);

  /** EclipseStore's keys that mean nothing here. */
  private static final Pattern IGNORED =
      Pattern.compile(
          "(entitycache|transactionfile|chunkchecksum).+|.+(prefix|suffix|filename)|housekeeping(adaptive|increase(threshold|amount)|maximumtimebudget)");

  private static final Pattern WORD_BREAK = Pattern.compile("[_.\\h\\p{Pd}\\p{Cf}]");

  static Optional<Key<?>> find(String name) {
    String letters = letters(name);
    return ALL.stream().filter(key -> letters(key.name).equals(letters)).findFirst();
  }

  static boolean isIgnored(String name) {
    return IGNORED.matcher(letters(name)).matches();
  }

  static boolean isDirectory(String name) {
    return letters(name).endsWith("directory");
  }

  static Key<?> nearest(String name) {
    String letters = letters(Text.forMessage(name));
    return Collections.max(
        ALL, Comparator.comparingDouble(key -> likeness(letters(key.name), letters)));
  }

  private static String letters(String name) {
    return WORD_BREAK.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** The share of letters in the longest common subsequence, which suits a shortened name too. */
  private static double likeness(String a, String b) {
    int[][] common = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i < a.length(); i++) {
      for (int j = 0; j < b.length(); j++) {
        common[i + 1][j + 1] =
            a.charAt(i) == b.charAt(j)
                ? common[i][j] + 1
                : Math.max(common[i][j + 1], common[i + 1][j]);
      }
    }
    return (double) common[a.length()][b.length()] / (a.length() + b.length());
  }

  T read(Entry entry) {
    try {
      return reader.apply(entry.value());
    } catch (IllegalArgumentException e) {
      throw entry.fault(String.valueOf(e.getMessage()));
    }
  }
}
