package dev.heapstone.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

class PageTest {
  private static final String FOCUSED = ":focus > .row";

  @TempDir static Path profile;
  private static Browser browser;

  @TempDir Path folder;
  private EmbeddedStorageManager storage;
  private StorageViewer viewer;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser(profile);
  }

  @AfterAll
  static void endBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  private void show(Object root) {
    storage =
        EmbeddedStorage.start(
            root,
            Storage.ConfigurationBuilder()
                .setStorageFileProvider(Storage.FileProvider(folder))
                .setChannelCountProvider(Storage.ChannelCountProvider(2))
                .setHousekeepingController(Storage.HousekeepingController(3_600_000, 1_000_000))
                .setDataFileEvaluator(Storage.DataFileEvaluator(64 << 10, 256 << 10)));
    viewer = StorageViewer.start(storage);
    browser.open(viewer.address().toString());
  }

  @AfterEach
  void theConsoleIsClean() {
    viewer.close();
    storage.shutdown();
    assertThat(browser.console()).isEmpty();
  }

  @Test
  void theTreeWorksByKeyboardAndComesBackAsItWasLeft() throws IOException {
    show(new Shop(1200));
    assertThat(browser.text(FOCUSED)).isEqualTo("name \"Corner Books\"");
    browser.press(Keys.DOWN, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.DOWN, Keys.DOWN);
    assertThat(browser.text(FOCUSED))
        .matches("author Shop.Author #\\d+ name: \"Mary Shelley\", born: 1797");
    browser.press(Keys.ENTER);
    assertThat(browser.text("h1")).startsWith("Shop.Author #");
    String deepLink = browser.driver.getCurrentUrl();

    browser.back();
    assertThat(browser.text(FOCUSED)).startsWith("author");
    browser.press(Keys.END, Keys.UP, Keys.UP, " ", Keys.HOME, Keys.DOWN, Keys.DOWN);
    browser.photograph("objects");
    browser.press(Keys.LEFT, Keys.LEFT, Keys.LEFT);
    assertThat(browser.text(FOCUSED)).startsWith("books ArrayList (3)");
    assertThat(browser.text(".tree"))
        .doesNotContain("Moby-Dick")
        .contains("\"B4\" → Shop.Book", "sales lazy ArrayList (1,200)");

    browser.open(deepLink);
    browser.driver.navigate().refresh();
    browser.settle();
    assertThat(browser.text(".tree")).isEqualTo("name \"Mary Shelley\" born 1797");
  }

  @Test
  void anIdCanBeJumpedTo() {
    Shop shop = new Shop(1);
    show(shop);
    browser.press("/", "#" + storage.store(shop.books.get(1)), Keys.ENTER);
    assertThat(browser.text(FOCUSED)).isEqualTo("title \"Moby-Dick\"");
    browser.press("/", "999", Keys.ENTER);
    assertThat(browser.text("[role=alert]")).isEqualTo("No object has the id 999.");
    assertThat(browser.console()).singleElement().asString().contains("404");
  }

  @Test
  void aListOfAMillionPutsOnlyAFewRowsOnThePage() throws IOException {
    show(new ArrayList<>(IntStream.range(0, 1_000_000).mapToObj(i -> "item " + i).toList()));
    assertThat(browser.all("[role=treeitem]")).hasSize(100);
    browser.all(".tools input").get(0).click();
    browser.press("987654", Keys.ENTER);
    assertThat(browser.text(FOCUSED)).isEqualTo("[987,654] \"item 987654\"");
    assertThat(browser.all("[role=treeitem]")).hasSize(300);
    browser.photograph("million");
  }

  @Test
  void aTypesTableIsPagedAndCanBeDownloaded() throws Exception {
    show(new Shop(250));
    browser.click("Types");
    browser.photograph("types");
    browser.click("Shop$Sale");
    browser.click("Next");
    browser.photograph("table");
    browser.press(Keys.ENTER);
    assertThat(browser.text(".heading p")).endsWith("201 to 250 of 250");
    assertThat(browser.all("tbody tr")).hasSize(50);
    assertThat(browser.text("tbody tr:last-child"))
        .contains("Frankenstein")
        .endsWith("2019-04-14 249");

    Path downloads = Files.createDirectory(profile.resolve("downloads"));
    browser.driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", downloads.toString()));
    Path table = downloads.resolve(Shop.Sale.class.getName() + ".csv");
    browser.click("Download CSV");
    while (table.toFile().length() == 0) {
      Thread.sleep(10);
    }
    assertThat(Files.readAllLines(table)).hasSize(251);
  }

  @Test
  void eachFileIsABarOfItsLiveBytes() throws IOException {
    Shop shop = new Shop(90_000);
    show(shop);
    storage.storeAll(shop.sales.get().subList(10_000, 30_000));
    browser.click("Files");
    browser.photograph("files");
    assertThat(browser.all(".channel")).hasSize(2);
    List<Double> shares =
        storage.createStorageStatistics().channelStatistics().values().stream()
            .flatMap(channel -> channel.files().stream())
            .map(file -> (double) file.liveDataLength() / file.totalDataLength())
            .toList();
    assertThat(browser.all(".file .gap"))
        .zipSatisfy(
            shares,
            (bar, share) -> {
              double width = bar.getRect().width;
              assertThat((double) bar.findElement(By.className("live")).getRect().width)
                  .isCloseTo(share * width, within(2.0));
              assertThat((double) bar.findElement(By.className("threshold")).getRect().width)
                  .isCloseTo(0.75 * width, within(2.0));
            });
    assertThat(browser.text("main")).contains("to dissolve");
    String light = browser.all("body").get(0).getCssValue("background-color");
    browser.useScheme("dark");
    assertThat(browser.all("body").get(0).getCssValue("background-color")).isNotEqualTo(light);
  }

  @Test
  void storedTextStaysText() {
    show(new HashMap<>(Map.of(Shop.HOSTILE, new Shop.Author(Shop.HOSTILE, null))));
    String shown = "<img src=x onerror=alert(1)></script>&amp;\\u{202e}\\u{0}\\u{d800}\\n=1+1";
    browser.press(Keys.RIGHT, Keys.RIGHT);
    assertThat(browser.text(FOCUSED)).isEqualTo("name \"" + shown + "\"");
    assertThat(browser.all("main img, main script")).isEmpty();
    browser.click("Types");
    browser.click("Author");
    assertThat(browser.text("tbody")).contains(shown);
    assertThat(browser.all("main img, main script")).isEmpty();
  }

  @Test
  void aTokenLeavesTheAddressAndLastsThroughAReload() {
    show(new Shop(1));
    String token = "0123456789abcdef";
    try (var guarded =
        StorageViewer.start(
            storage, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), token)) {
      browser.open(guarded.address().toString());
      assertThat(browser.text("[role=alert]")).contains("token is missing");
      assertThat(browser.console()).singleElement().asString().contains("401");
      browser.open(guarded.address() + "?token=" + token + "#/types");
      assertThat(browser.driver.getCurrentUrl()).isEqualTo(guarded.address() + "#/types");
      browser.driver.navigate().refresh();
      browser.settle();
      browser.click("Shop$Book");
      assertThat(browser.all("[download]").get(0).getDomAttribute("href"))
          .endsWith("csv?token=" + token);
    }
  }
}
