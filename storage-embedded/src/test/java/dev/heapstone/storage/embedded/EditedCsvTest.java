package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.embedded.ExportTest.Tag;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Edits whose effect goes beyond their own object. */
class EditedCsvTest extends CsvTestBase {
  record Copying(List<String> items) {
    Copying {
      items = Collections.unmodifiableList(new ArrayList<>(items));
    }
  }

  /** Counts how often its map is asked for it. */
  static final class Watched {
    transient int asked;

    @Override
    public boolean equals(Object other) {
      return other instanceof Watched;
    }

    @Override
    public int hashCode() {
      asked++;
      return 0;
    }
  }

  private void edit(String type, String from, String to) throws IOException {
    storage.store(root);
    storage.exportCsv(tables);
    try (Stream<Path> files = Files.list(tables)) {
      Path file =
          files.filter(path -> path.toString().endsWith(type + ".csv")).findFirst().orElseThrow();
      String text = Files.readString(file);
      assertThat(text).contains(from);
      Files.writeString(file, text.replace(from, to));
    }
  }

  @Test
  void aMapWhoseKeysAreUnchangedIsNotTouched() throws IOException {
    Watched key = new Watched();
    root.add(new ConcurrentHashMap<>(Map.of(key, article)));
    edit("Article", "8.50", "9");
    key.asked = 0;

    storage.importCsv(tables);

    assertThat(article.price).isEqualTo("9");
    assertThat(key.asked).isZero();
  }

  @Test
  void aSetFindsAChangedMember() throws IOException {
    Set<List<Tag>> set = new HashSet<>(Set.of(new ArrayList<>(List.of(new Tag("old")))));
    root.add(set);
    edit("Tag", "old", "edited");

    storage.importCsv(tables);

    assertThat(set.contains(List.of(new Tag("edited")))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void keysThatWouldBecomeEqualBehindALazyAreRefused(boolean isLoaded) throws IOException {
    Lazy<Object> lazy =
        Lazy.Reference(new Box<>(new HashMap<>(Map.of(new Tag("one"), 1, new Tag("two"), 2))));
    root.add(lazy);
    edit("Tag", "two", "one");
    storage = isLoaded ? storage : reopen();

    assertRefused("would not load", "distinct");
  }

  @Test
  void aCopyThatAConstructorHasMadeCannotFollow() throws IOException {
    root.add(new Copying(List.of("old")));
    edit("ArrayList", ",old", ",edited");
    storage = reopen();

    assertRefused("is in memory", "its copy of object");
  }

  @Test
  void butWrappersAndWhatTheyHoldDo() throws IOException {
    List<Object> inner = new ArrayList<>(List.of("old", article));
    root.addAll(
        List.of(
            Collections.unmodifiableList(inner),
            Collections.synchronizedList(inner),
            new AtomicReference<>(inner),
            Optional.of(inner),
            Map.entry(1, inner)));
    edit("ArrayList", ",old", ",edited");
    storage = reopen();

    storage.importCsv(tables);

    assertThat(storage.<List<?>>root().subList(1, 6))
        .allSatisfy(wrapper -> assertThat(wrapper.toString()).contains("edited"));
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments(new TreeSet<>(Set.of("one", "two")), "TreeSet", ",two", ",one", "already"),
        arguments(
            new ConcurrentHashMap<>(Map.of("one", 1, "two", 2)),
            "ConcurrentHashMap",
            ",two",
            ",one",
            "already"),
        arguments(new ArrayDeque<>(List.of("one")), "ArrayDeque", ",one", ",", "cannot hold null"),
        arguments(List.of("one"), "List.of", ",one", ",", "cannot hold null"),
        arguments(
            new TreeMap<>(Map.of("tea", BigDecimal.TEN)),
            "TreeMap",
            "BigDecimal:10",
            "$12.50",
            "would be text"),
        arguments(
            new ArrayDeque<>(List.of(new Tag("a"))),
            "ArrayDeque",
            "\"#4\"",
            "new1",
            "would be text"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aCollectionsRowsAreCheckedWithoutItsClass(
      Object collection, String type, String from, String to, String cause) throws IOException {
    root.add(collection);
    edit(type, from, to);

    assertRefused(type + ".csv, line ", cause);
  }

  @Test
  void theRowsOfSeveralListsMayBeMixed() throws IOException {
    List<String> other = new ArrayList<>();
    root.add(other);
    storage.store(root);
    write(ArrayList.class, "ObjectId,Index,element", "3,1,b", "1,1,#3", "3,0,a", "1,0,#2");

    storage.importCsv(tables);

    assertThat(root).containsExactly(article, List.of("a", "b"));
  }

  @Test
  void oneTableIsNeitherImportedIntoAnotherStorageNorMixedWithItsTables() {
    Path file = tables.resolve("Article.csv");
    storage.exportCsv(file);
    storage =
        start(
            EmbeddedStorage.Foundation(temporary.resolve("other"))
                .setRoot(new ArrayList<>(List.of(new Article()))));

    assertRefused("another storage");
    assertThatThrownBy(() -> storage.exportCsv(tables.resolve("ArrayList.csv")))
        .hasMessageContaining("an export of another storage");
  }
}
