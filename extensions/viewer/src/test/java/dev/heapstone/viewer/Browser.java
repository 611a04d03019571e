package dev.heapstone.viewer;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, from the path. Without it, the test is skipped. */
final class Browser implements AutoCloseable {
  final ChromeDriver driver;

  Browser(Path profile) {
    File browser = onPath("chromium");
    File driverProgram = onPath("chromedriver");
    if (browser == null || driverProgram == null) {
      System.err.println(
          "There is no chromium and chromedriver on the path, so the browser test is skipped.");
      Assumptions.abort("no browser");
    }
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(browser)
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1100,820",
                "--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driverProgram).build(),
            options);
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElse(null);
  }

  /** Waits until the page has loaded all that it was asked for. */
  void settle() {
    driver.executeAsyncScript(
        """
        const done = arguments[0];
        const look = () => document.querySelector("main h1") && !document.querySelector("[aria-busy]") ? done() : setTimeout(look, 5);
        requestAnimationFrame(() => setTimeout(look));\
        """);
  }

  void open(String address) {
    driver.get(address);
    settle();
  }

  void back() {
    driver.navigate().back();
    settle();
  }

  void press(CharSequence... keys) {
    for (CharSequence key : keys) {
      new Actions(driver).sendKeys(key).perform();
      settle();
    }
  }

  void click(String link) {
    driver.findElement(By.partialLinkText(link)).click();
    settle();
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  /** On one line. */
  String text(String selector) {
    return driver.findElement(By.cssSelector(selector)).getText().replaceAll("\\s+", " ");
  }

  void useScheme(String scheme) {
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  /** Leaves a picture in each colour scheme under {@code target}. */
  void photograph(String name) throws IOException {
    for (String scheme : List.of("dark", "light")) {
      useScheme(scheme);
      Files.write(
          Path.of("target", name + "-" + scheme + ".png"),
          driver.getScreenshotAs(OutputType.BYTES));
    }
  }

  /** What the console has had since the last call, such as errors and breaches of the policy. */
  List<String> console() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
