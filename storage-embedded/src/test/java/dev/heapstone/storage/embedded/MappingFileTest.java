package dev.heapstone.storage.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.persistence.Persistence;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.changes.Rules;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MappingFileTest {
  private static final String CLEAN = "a.Größe;a.Size\na.Gone;\n";

  @TempDir Path folder;

  private Rules read(byte[] bytes) throws IOException {
    return (Rules)
        Persistence.RefactoringMapping(Files.write(folder.resolve("mapping.csv"), bytes));
  }

  static Stream<Arguments> forms() {
    return Stream.of(
        arguments("clean", CLEAN, UTF_8),
        arguments("byte-order mark", "\uFEFF" + CLEAN, UTF_8),
        arguments("UTF-16", CLEAN, UTF_16),
        arguments("UTF-16 without a mark", CLEAN, UTF_16LE),
        arguments("Windows lines", CLEAN.replace("\n", "\r\n"), UTF_8),
        arguments("commas", CLEAN.replace(';', ','), UTF_8),
        arguments("tabs", CLEAN.replace(';', '\t'), UTF_8),
        arguments("padding", CLEAN.replace(";", "\t ; \u00A0"), UTF_8),
        arguments("quotes", "\"a.Größe\",\"a.Size\"\n\"a.Gone\",\"\"", UTF_8),
        arguments("title and header", "Release 2\nOld;Current\n" + CLEAN, UTF_8),
        arguments("two rows of headings", "Classes;\nold name;new name\n" + CLEAN, UTF_8),
        arguments("swapped columns", "current;old\na.Size;a.Größe\n;a.Gone", UTF_8),
        arguments("comments and blank rows", "# why\n;;\n\n" + CLEAN + "// end", UTF_8),
        arguments("an empty third column", CLEAN.replace("\n", ";\n"), UTF_8));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void readsLikeACleanFile(String name, String text, Charset charset) throws IOException {
    Rules rules = read(text.getBytes(charset));

    assertThat(Stream.of("a.Größe", "a.Gone", "Old").map(rules::className))
        .containsExactly("a.Size", "", "Old");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("a.B;a.C\na.D", "Line 2", "two columns"),
        arguments("a.B;a.C;a.D", "Line 1", "two columns"),
        arguments("a.B;a.C#d", "Line 1", "a class to a class"),
        arguments(";a.C", "Line 1", "a class to a class"),
        arguments("a.B;a C", "Line 1", "neither a class"),
        arguments("a.B;a.C\n\na.B;", "Line 3", "already mapped to a.C"),
        arguments("a.B;a.C\na.C;a.B", "Line 2", "circle"),
        arguments(CLEAN, "byte 4", "Save it as UTF-8"),
        arguments("#".repeat((1 << 20) + 1), "larger than", "1048576"));
  }

  @ParameterizedTest(name = "{1}: {2}")
  @MethodSource("faults")
  void aFaultIsRefusedWithItsPlace(String text, String place, String reason) {
    assertThatThrownBy(() -> read(text.getBytes(ISO_8859_1)))
        .isInstanceOf(PersistenceException.class)
        .hasMessageContainingAll("mapping.csv", place, reason);
  }
}
