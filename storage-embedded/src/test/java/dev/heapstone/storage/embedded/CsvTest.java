package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.StorageDataConverterCsvConfiguration;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What tables look like, and what edits do. */
class CsvTest extends CsvTestBase {
  private static final String HEADER = "ObjectId,name,price,code,since,sold,size,next";

  record Point(int x) {}

  static final class Numbers {
    double wide;
    float narrow;
    long whole;
    char letter;
    Object any;
    BigDecimal decimal;
  }

  private Object restored() {
    Path other = temporary.resolve("restored");
    var target = start(EmbeddedStorage.Foundation(other));
    target.importCsv(tables);
    return target.root();
  }

  @Test
  void aTableHasAHeaderAndValuesAsPeopleReadThem() throws IOException {
    article.next = article;
    storage.store(article);
    storage.exportCsv(tables);

    assertThat(Files.readString(table(Article.class)))
        .isEqualTo(
            "\uFEFF"
                + HEADER
                + "\r\n2,Café,8.50,'1234567890123456789,2027-03-24,true,SMALL,\"#2\"\r\n");
  }

  @Test
  void oneFileCanBeExportedAndImportedWithAnotherSeparator() throws IOException {
    Path file = tables.resolve("article.csv");
    storage.exportCsv(
        file, StorageDataConverterCsvConfiguration.defaultConfiguration().withSeparator(';'));
    Files.writeString(file, Files.readString(file).replace(";8.50;", ";9,25;"));

    storage.importCsv(file);

    assertThat(article.price).isEqualTo("9.25");
    assertThat(tables.toFile().list())
        .containsExactlyInAnyOrder("article.csv", "heapstone.catalog");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=1+1",
        "+1",
        "-1",
        "@SUM(A1)",
        "007",
        "1E5",
        "TRUE",
        "Mar 5",
        "#12",
        " a",
        "'a",
        "Integer:5",
        ""
      })
  void textThatASpreadsheetWouldChangeHasAnApostrophe(String text) throws IOException {
    article.name = text;
    storage.store(article);

    assertThat(exported(Article.class).get(1).replace("\"", "")).startsWith("2,'" + text + ",");
  }

  @ParameterizedTest
  @ValueSource(strings = {"12345.678", "0.125", "1.500", "1E+3", "123456789012"})
  void soHasSuchANumber(String number) throws IOException {
    article.price = new BigDecimal(number);
    storage.store(article);

    assertThat(exported(Article.class).get(1)).contains(",'" + number + ",");
  }

  @Test
  void anyTextComesBackUnchanged() {
    List<String> pieces =
        List.of(
            "",
            "a",
            "\"",
            ",",
            ";",
            "\n",
            "\r",
            "\r\n",
            "\t",
            " ",
            "\u00a0",
            "\uD800",
            "\uDC00",
            "\uD83D\uDE00",
            "\0",
            "\\",
            "\\u0041",
            "'",
            "=",
            "#1",
            "007",
            "Escaped:",
            "null",
            "NaN",
            "\uFEFF",
            "\u200B",
            "\u001a",
            "ObjectId",
            "é",
            "x".repeat(200));
    Random random = new Random(1);
    List<Object> texts = new ArrayList<>(pieces);
    texts.add(null);
    for (int i = 0; i < 2000; i++) {
      texts.add(
          random
              .ints(1 + i % 4, 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining()));
    }
    root.add(texts);
    root.add(texts.toArray(String[]::new));
    storage.store(root);
    storage.exportCsv(tables);

    List<?> found = (List<?>) restored();

    assertThat(found.get(1)).isEqualTo(texts);
    assertThat((Object[]) found.get(2)).containsExactlyElementsOf(texts);
  }

  @ParameterizedTest
  @ValueSource(chars = {',', ';', '\t', '|'})
  void soDoesAnyNumber(char separator) {
    Random random = new Random(2);
    double[] special = {
      Double.NaN,
      -0.0,
      Double.NEGATIVE_INFINITY,
      Double.MIN_VALUE,
      Double.MAX_VALUE,
      1.234,
      1000,
      1e-5
    };
    for (int i = 0; i < 500; i++) {
      Numbers next = new Numbers();
      next.wide = i < special.length ? special[i] : Double.longBitsToDouble(random.nextLong());
      next.narrow = (float) next.wide;
      next.whole = i == 0 ? Long.MIN_VALUE : random.nextLong() >> (i % 64);
      next.letter = (char) (i < 200 ? i : random.nextInt());
      next.decimal = BigDecimal.valueOf(next.whole, random.nextInt(12) - 3);
      next.any =
          List.<Object>of(next.wide, next.narrow, next.whole, next.letter, next.decimal, Size.LARGE)
              .get(i % 6);
      root.add(next);
    }
    storage.store(root);
    storage.exportCsv(
        tables,
        StorageDataConverterCsvConfiguration.defaultConfiguration().withSeparator(separator));

    assertThat(restored())
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .withEqualsForType(Float::equals, Float.class)
        .isEqualTo(root);
  }

  @Test
  void listsAndMapsHaveARowForEachElementAndTakeNewObjects() throws IOException {
    Map<String, Object> map = new LinkedHashMap<>(Map.of("five", 5));
    root.add(map);
    storage.store(root);
    assertThat(exported(ArrayList.class))
        .containsExactly("ObjectId,Index,element", "1,0,\"#2\"", "1,1,\"#3\"");
    String header = exported(LinkedHashMap.class).get(0);
    assertThat(exported(LinkedHashMap.class))
        .containsExactly("ObjectId,Index,accessOrder,key,value", "3,0,false,five,Integer:5");

    write(ArrayList.class, "ObjectId,Index,element", "1,1,#3", "1,0.5,#new1", "1,0,#2", "1,,'last");
    write(LinkedHashMap.class, header, "3,0,false,five,Long:6", "3,,,tea,#new1");
    write(Article.class, HEADER, "new1,Tea,1.20,7,2027-01-02,false,LARGE,#2");
    storage.importCsv(tables);

    Article tea = (Article) map.get("tea");
    assertThat(tea.next).isSameAs(article);
    assertThat(map).containsExactly(Map.entry("five", 6L), Map.entry("tea", tea));
    assertThat(root).containsExactly(article, "last", tea, map);
    assertThat(storage.store(new Article())).isGreaterThan(storage.store(tea));
    assertThat(reopenedRoot(root)).usingRecursiveComparison().isEqualTo(root);
  }

  @Test
  void aRowWithNoIndexAndNoElementEmptiesACollection() throws IOException {
    write(ArrayList.class, "ObjectId,Index,element", "1,,");
    storage.importCsv(tables);

    assertThat(root).isEmpty();
  }

  @Test
  void aMistakeInOneFileKeepsAllFromBeingImported() throws IOException {
    write(Article.class, HEADER, "2,Tea,1,7,2027-01-02,false,LARGE,");
    write(ArrayList.class, "ObjectId,Index,element", "1,0,#99");

    assertRefused("ArrayList.csv, line 2, column 3", "unknown id");
    assertThat(article.name).isEqualTo("Café");
  }

  @Test
  void whatIsLoadedAndCannotChangeInPlaceIsRefused() throws IOException {
    List<Object> fixed = List.of(new Point(1), List.of("a"), new int[] {1});
    root.addAll(fixed);
    storage.store(root);
    long[] ids = storage.storeAll(fixed.toArray());

    write(Point.class, "ObjectId,x", ids[0] + ",2");
    assertRefused("Point, is in memory", "command line");
    storage.exportCsv(tables);
    Path list = tables.resolve("java.util.List.of.csv");
    Files.writeString(list, Files.readString(list).replace(",a\r", ",b\r"));
    assertRefused("object " + ids[1], "is in memory");
    storage.exportCsv(tables);
    Path array = tables.resolve("int[].csv");
    Files.writeString(array, ids[2] + ",1,2\n", StandardOpenOption.APPEND);
    assertRefused("its length cannot be changed");

    Files.writeString(array, "ObjectId,Index,element\n" + ids[2] + ",0,9");
    storage.importCsv(tables);
    assertThat((int[]) root.get(3)).containsExactly(9);
  }

  @Test
  void aRecordThatIsNotLoadedCanBeChanged() throws IOException {
    root.add(Lazy.Reference(new Point(1)));
    storage.store(root);
    storage = reopen();
    write(Point.class, "ObjectId,x", exported(Point.class).get(1).replace(",1", ",2"));

    storage.importCsv(tables);

    assertThat(((Lazy<?>) storage.<List<?>>root().get(1)).get()).isEqualTo(new Point(2));
  }

  @Test
  void aTypeWithNoObjectLeftLosesItsFileOfAnEarlierExport() {
    storage.exportCsv(tables);
    root.clear();
    storage.store(root);
    storage = reopen();
    storage.issueFullGarbageCollection();

    storage.exportCsv(tables);

    assertThat(tables.toFile().list())
        .containsExactlyInAnyOrder("heapstone.catalog", "java.util.ArrayList.csv");
  }
}
