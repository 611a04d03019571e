package dev.heapstone.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PagesTest {
  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("."))) {
      return Stream.concat(
              Stream.of(Path.of("../README.md"), Path.of("../CONTRIBUTING.md")),
              files.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  @Test
  void allJavaOnThePagesIsFromAnExample() throws IOException {
    StringBuilder examples = new StringBuilder();
    // The set-ups for frameworks are those of their tests.
    try (Stream<Path> own = Files.walk(Path.of("examples"));
        Stream<Path> tests = Files.walk(Path.of("../extensions/cache/src/test/java"));
        Stream<Path> moving = Files.walk(Path.of("src/test/moving"))) {
      for (Path file :
          Stream.of(own, tests, moving)
              .flatMap(files -> files)
              .filter(Files::isRegularFile)
              .toList()) {
        examples.append(withoutSpace(Files.readString(file)));
      }
    }
    List<String> snippets = new ArrayList<>();
    for (Path page : pages()) {
      snippets.addAll(matches("(?s)```java\n(.*?)```", page));
    }
    assertThat(snippets)
        .isNotEmpty()
        .filteredOn(snippet -> examples.indexOf(withoutSpace(snippet)) < 0)
        .isEmpty();
  }

  @Test
  void allLinksLeadSomewhere() throws IOException {
    List<Path> targets = new ArrayList<>();
    for (Path page : pages()) {
      matches("]\\((?!https:)([^)#]+)", page)
          .forEach(link -> targets.add(page.resolveSibling(link)));
    }
    assertThat(targets).isNotEmpty().allSatisfy(target -> assertThat(target).exists());
  }

  private static List<String> matches(String pattern, Path page) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static String withoutSpace(String text) {
    return text.replaceAll("\\s", "");
  }
}
