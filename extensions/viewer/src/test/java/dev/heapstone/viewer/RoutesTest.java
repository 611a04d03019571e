package dev.heapstone.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RoutesTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  @TempDir Path folder;
  private EmbeddedStorageManager storage;
  private StorageViewer viewer;

  private void start(Object root) {
    storage =
        EmbeddedStorage.start(
            root,
            Storage.ConfigurationBuilder()
                .setStorageFileProvider(Storage.FileProvider(folder.resolve("storage")))
                .setChannelCountProvider(Storage.ChannelCountProvider(2))
                .setDataFileEvaluator(Storage.DataFileEvaluator(1 << 20, 8 << 20, 0.6, true)));
    viewer = StorageViewer.start(storage);
  }

  @AfterEach
  void stop() {
    viewer.close();
    storage.shutdown();
  }

  private HttpResponse<String> ask(String route) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(viewer.address().resolve("store-data/" + route)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private JsonNode get(String route) throws Exception {
    HttpResponse<String> response = ask(route);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return json(response.body());
  }

  private static JsonNode json(String text) throws IOException {
    return new JsonMapper().readTree(text);
  }

  private JsonNode root(String query) throws Exception {
    return get("object/" + get("root").get("objectId").textValue() + query);
  }

  private JsonNode type(Class<?> type) throws Exception {
    return get("types")
        .get("types")
        .valueStream()
        .filter(each -> each.get("typeName").asText().equals(type.getName()))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> column(JsonNode rows, String pointer) {
    return rows.valueStream().map(row -> row.at(pointer).textValue()).toList();
  }

  @Test
  void anObjectShowsItsFieldsAndEnoughOfWhatTheyReferTo() throws Exception {
    Shop shop = new Shop(5);
    shop.visits = Long.MAX_VALUE;
    start(shop);
    assertThat(get("root"))
        .isEqualTo(json("{\"name\": \"root\", \"objectId\": \"1\", \"namedRootsId\": \"0\"}"));
    JsonNode fields = root("").get("fields");
    assertThat(column(fields, "/name"))
        .containsExactly("name", "books", "byShelf", "sales", "visits");
    assertThat(column(fields, "/value/value"))
        .containsExactly("Corner Books", null, null, null, "9223372036854775807");
    assertThat(fields.at("/3/value/referent/length").textValue()).isEqualTo("5");

    JsonNode map = get("object/" + fields.at("/2/value/objectId").textValue());
    assertThat(column(map.get("columns"), "")).containsExactly("key", "value");
    assertThat(column(map.get("rows"), "/0/value")).containsExactly("A1", "B4");
    assertThat(column(map.get("rows"), "/1/preview/genre/value"))
        .containsExactly("HORROR", "NOVEL");
    assertThat(ask("dictionary").body())
        .contains("Shop$Author [java.lang.String name, java.time.Year born]");
  }

  static Stream<Object> collections() {
    Random random = new Random(1);
    List<Object> mixed = new ArrayList<>();
    for (int i = 0; i < 2500; i++) {
      // Runs of new entities, between values and references back.
      mixed.add(
          i % 40 < 30
              ? new Shop.Author("n" + i, null)
              : random.nextBoolean() ? "n" + i : mixed.get(random.nextInt(i)));
    }
    List<Object> lazyList = new LazyArrayList<>(7);
    lazyList.addAll(mixed);
    Map<Object, Object> lazyMap = new LazyHashMap<>(7);
    Map<Object, Object> lazyTree = new LazyTreeMap<>(7);
    Set<Object> lazySet = new LazyHashSet<>(7);
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < mixed.size(); i++) {
      for (Map<Object, Object> each : List.of(lazyMap, lazyTree, map)) {
        each.put("k" + i, mixed.get(i));
      }
      lazySet.add("k" + i);
    }
    byte[] bytes = new byte[70_000];
    random.nextBytes(bytes);
    return Stream.of(
            mixed,
            lazyList,
            map,
            lazyMap,
            lazyTree,
            lazySet,
            bytes,
            random.longs(9000).toArray(),
            new LazyArrayList<>())
        .map(each -> Named.of(each.getClass().getSimpleName(), each));
  }

  @ParameterizedTest
  @MethodSource("collections")
  void anyPageOfACollectionHasItsElements(Object collection) throws Exception {
    start(collection);
    List<?> elements =
        collection instanceof Map<?, ?> map
            ? List.copyOf(map.values())
            : collection instanceof Collection<?> all
                ? List.copyOf(all)
                : IntStream.range(0, Array.getLength(collection))
                    .mapToObj(i -> Array.get(collection, i))
                    .toList();
    List<String> names =
        elements.stream()
            .map(each -> each instanceof Shop.Author author ? author.name() : each.toString())
            .toList();
    int size = names.size();
    for (int from :
        new int[] {0, 1, 29, 30, 41, size / 2, Math.max(0, size - 3), size, Integer.MAX_VALUE}) {
      JsonNode page = root("?variableLength=55&variableOffset=" + from);
      assertThat(page.get("length").textValue()).isEqualTo(Integer.toString(size));
      assertThat(
              page.get("rows")
                  .valueStream()
                  .map(row -> row.get(row.size() - 1).findValue("value").textValue()))
          .containsExactlyElementsOf(names.stream().skip(from).limit(55).toList());
    }
  }

  @Test
  void longValuesAreCutAndAnyTextSurvives() throws Exception {
    start(
        List.of(
            Shop.HOSTILE,
            "x".repeat(200),
            "ab😀".repeat(50_000),
            BigInteger.ONE.shiftLeft(10_000_000),
            new Locale.Builder().build()));
    JsonNode rows = root("").get("rows");
    assertThat(rows.at("/0/0/value").textValue()).isEqualTo(Shop.HOSTILE);
    assertThat(rows.at("/1/0/preview/value/value").textValue()).hasSize(200);
    assertThat(rows.at("/2/0/byteLength").textValue()).hasSize(6);
    assertThat(rows.at("/4/0").propertyStream().map(Map.Entry::getKey))
        .as("a serial form has no elements")
        .containsExactly("objectId", "typeId", "typeName", "byteLength");
    assertThat(rows.at("/3/0/value").textValue()).isEqualTo("(a number of 10000001 bits)");
    String text = "object/" + rows.at("/2/0/objectId").textValue();
    assertThat(get(text + "?valueLength=7").at("/fields/0/value"))
        .isEqualTo(
            json("{\"type\": \"String\", \"value\": \"ab😀ab\", \"fullLength\": \"200000\"}"));
    assertThat(get(text).at("/fields/0/value/value").textValue()).hasSize(1000);
    assertThat(
            column(
                get("types/" + type(String.class).get("typeId").textValue() + "/rows").get("rows"),
                "/values/0/fullLength"))
        .containsExactly(null, "200000");
  }

  @Test
  void aTableIsPagedAndFollowsCommits() throws Exception {
    Shop shop = new Shop(3000);
    start(shop);
    String sales = "types/" + type(Shop.Sale.class).get("typeId").textValue();
    for (int from : new int[] {0, 1000, 1017, 2990, 3000, 5000}) {
      assertThat(
              column(get(sales + "/rows?limit=40&offset=" + from).get("rows"), "/values/2/value"))
          .isEqualTo(IntStream.range(from, 3000).limit(40).mapToObj(Integer::toString).toList());
    }
    shop.visits = 7;
    assertThat(root("").at("/fields/4/value/value").textValue()).isEqualTo("48213");
    storage.store(shop);
    assertThat(root("").at("/fields/4/value/value").textValue()).isEqualTo("7");
    assertThat(type(Shop.Sale.class).get("entityCount").textValue()).isEqualTo("3000");
    storage.store(new Shop.Sale(null, null, 1));
    assertThat(type(Shop.Sale.class).get("entityCount").textValue()).isEqualTo("3001");
  }

  @Test
  void eachDownloadIsTheExportsTable() throws Exception {
    start(List.of(new Shop(3000), Shop.HOSTILE, new int[50_000], "y".repeat(40_000)));
    var exported = storage.exportCsv(folder.resolve("tables")).typeStatistics();
    assertThat(exported).hasSizeGreaterThan(8);
    for (long type : exported.keySet()) {
      HttpResponse<String> table = ask("types/" + type + "/csv");
      String name =
          table.headers().firstValue("Content-Disposition").orElseThrow().split("\"", -1)[1];
      assertThat(table.body()).isEqualTo(Files.readString(folder.resolve("tables").resolve(name)));
    }
  }

  @Test
  void damageIsReportedAndBreaksADownloadOff() throws Exception {
    start(new Shop(20_000));
    String sales = "types/" + type(Shop.Sale.class).get("typeId").textValue();
    Path file =
        Path.of(
            storage
                .createStorageStatistics()
                .channelStatistics()
                .values()
                .iterator()
                .next()
                .files()
                .get(0)
                .file());
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(bytes.length() / 2);
      bytes.writeLong(-1);
    }
    assertThatThrownBy(() -> ask(sales + "/csv")).isInstanceOf(IOException.class);
    storage.store(storage.root());
    assertThat(get("types").get("damage").textValue()).contains(file + " is damaged");
    assertThat(type(Shop.Sale.class).get("entityCount").asInt()).isBetween(15_000, 19_999);
    assertThat(get(sales + "/rows").get("damage").textValue()).contains(file + " is damaged");
    String list = "object/" + root("").at("/fields/3/value/referent/objectId").textValue();
    List<String> failures = new ArrayList<>();
    for (int from = 0; from < 20_000; from += 1000) {
      failures.addAll(
          get(list + "?variableLength=1000&variableOffset=" + from).findValuesAsText("error"));
    }
    assertThat(failures)
        .hasSizeBetween(1, 5000)
        .allMatch(message -> message.contains(file + " is damaged"));
    assertThat(ask("object/" + failures.get(0).split(" ", -1)[1]).statusCode()).isEqualTo(500);
  }

  @Test
  void aRecordThatCouldFillTheHeapIsRefused() throws Exception {
    int length = (int) (Runtime.getRuntime().maxMemory() / 100);
    start(List.of("x".repeat(length), new byte[length]));
    assertThat(ask("object/2").body()).contains("this heap allows the viewer");
    assertThat(
            get("types/" + type(String.class).get("typeId").textValue() + "/rows")
                .at("/rows/0/error")
                .textValue())
        .startsWith("Object 2 takes");
    for (int turn = 0; turn < 2; turn++) {
      assertThat(get("object/3").get("length").asInt()).isEqualTo(length);
    }
  }

  @Test
  void filesAreShownWithTheEvaluatorsThreshold() throws Exception {
    Shop shop = new Shop(1000);
    start(shop);
    storage.store(shop);
    JsonNode files = get("maintenance/filesStatistics");
    assertThat(files.get("minimumUseRatio").doubleValue()).isEqualTo(0.6);
    assertThat(files.get("liveDataLength").textValue())
        .isEqualTo(Long.toString(storage.createStorageStatistics().liveDataLength()));
    assertThat(files.get("channelStatistics").findValuesAsText("needsDissolving"))
        .containsExactlyInAnyOrder("false", "true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          object/999                          | 404 | No object has the id 999.
          object/0                            | 404 | No object has the id 0.
          object/9223372036854775807          | 404 | No object
          object/9223372036854775808          | 400 | The id must be a whole number
          object/-1                           | 400 | The id must be a whole number
          object/x                            | 400 | The id must be a whole number
          object/1?variableLength=1001        | 400 | variableLength must be a whole number from 0 to 1000.
          object/1?valueLength=               | 400 | valueLength must be
          object/1?limit=5                    | 400 | There is no parameter limit, only variableOffset
          types/3/rows?offset=1&offset=2      | 400 | twice
          types/4294967299/rows               | 404 | No type has the id 4294967299.
          types/1/csv                         | 404 | No type
          object/1/more                       | 404 | There is no such route
          ../missing.js                       | 404 | There is no such page
          ../..%2fStorageViewer.class         | 404 | There is no such page
          """)
  void aWrongRequestGetsItsReasonAsJson(String route, int status, String reason) throws Exception {
    start(new Shop(1));
    HttpResponse<String> response = ask(route);
    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(json(response.body()).get("error").textValue()).contains(reason);
  }

  @Test
  void itFollowsARestartAndEndsWithItsOwnClose() throws Exception {
    start(null);
    assertThat(get("root").get("objectId").textValue()).isEqualTo("0");
    storage.shutdown();
    assertThat(ask("root").statusCode()).isEqualTo(503);
    storage.ensureRoot(() -> "text");
    assertThat(root("").at("/fields/0/value/value").textValue()).isEqualTo("text");
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().matches("HTTP-Dispatcher|heapstone-viewer"))
        .isNotEmpty()
        .allMatch(Thread::isDaemon);
    assertThatThrownBy(() -> StorageViewer.start(storage, viewer.address().getPort()))
        .hasMessageContaining("cannot listen on port");
    viewer.close();
    assertThatThrownBy(() -> ask("root")).isInstanceOf(IOException.class);
  }
}
