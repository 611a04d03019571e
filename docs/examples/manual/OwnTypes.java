package manual;

import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageFoundation;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.Set;
import java.util.TreeSet;

/** The examples of the page on types. */
public final class OwnTypes {
  private static final Comparator<String> BY_LENGTH = Comparator.comparing(String::length);

  private OwnTypes() {}

  static final class Reviews {
    final IntSummaryStatistics stars = new IntSummaryStatistics();
    final Set<String> words = new TreeSet<>(BY_LENGTH);
    String cachedSummary = "none";
  }

  public static void main(String[] args) {
    Reviews reviews = new Reviews();
    try (var storage = foundation().start(reviews)) {
      reviews.stars.accept(4);
      reviews.words.add(reviews.words.isEmpty() ? "gripping" : "long");
      storage.storeAll(reviews.stars, reviews.words);
    }
    try (var storage = foundation().start()) {
      Reviews loaded = storage.ensureRoot(Reviews::new);
      System.out.println(loaded.stars.getSum() + " " + loaded.words + " " + loaded.cachedSummary);
    }
  }

  private static EmbeddedStorageFoundation foundation() {
    var statistics =
        PersistenceTypeHandler.For(IntSummaryStatistics.class)
            .field("count", long.class, IntSummaryStatistics::getCount)
            .field("min", int.class, IntSummaryStatistics::getMin)
            .field("max", int.class, IntSummaryStatistics::getMax)
            .field("sum", long.class, IntSummaryStatistics::getSum)
            .create(
                f ->
                    new IntSummaryStatistics(
                        f.get("count"), f.get("min"), f.get("max"), f.get("sum")));
    var foundation = EmbeddedStorage.Foundation(Path.of("reviews")).registerTypeHandler(statistics);

    foundation.getConnectionFoundation().registerConstant("byLength", BY_LENGTH);

    foundation
        .getConnectionFoundation()
        .setFieldEvaluatorPersistable((type, field) -> !field.getName().startsWith("cached"));
    return foundation;
  }
}
