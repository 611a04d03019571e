package dev.heapstone.base.internal.reflection;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClassCodeTest {
  private static final String METHOD =
      """
      int order(String a, long b) {
        try {
          switch ((int) b) { case 1: case 2: case 3: return 7; default: }
          switch (a) { case "x": return 100000; default: }
          java.util.function.IntSupplier length = () -> (a + "!").length();
          return b < 5L ? length.getAsInt() : -1;
        } catch (IllegalStateException e) {
          return 0;
        }
      }
      """;

  /** It pushes the constants of what comes after it beyond the reach of a short instruction. */
  private static final String LARGE =
      IntStream.range(0, 300)
          .mapToObj(i -> "\"s" + i + "\"")
          .collect(Collectors.joining(",", "Object all() { return new String[] {", "}; }"));

  @TempDir Path folder;

  private long digest(String members, String... options) throws IOException {
    Path source = Files.writeString(folder.resolve("K.java"), "class K {" + members + "}");
    String[] arguments =
        Stream.concat(Stream.of(options), Stream.of("-proc:none", source.toString()))
            .toArray(String[]::new);
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments))
        .isZero();
    return ClassCode.digest(Files.readAllBytes(folder.resolve("K.class")));
  }

  @Test
  void commentsNamesOfVariablesOptionsAndTheOrderOfMembersDoNotCount() throws IOException {
    assertThat(
            digest(
                "\n// A comment\n"
                    + LARGE
                    + METHOD.replace("length =", "size =").replace("length.", "size."),
                "-g",
                "-parameters"))
        .isEqualTo(digest(METHOD + LARGE, "-g:none"));
  }

  @ParameterizedTest
  @CsvSource({
    "b < 5L, b > 5L",
    "5L, 6L",
    "return 7, return 8",
    "100000, 100001",
    "case 3, case 4",
    "!, ?",
    ".length(), .hashCode()",
    "IllegalStateException, RuntimeException"
  })
  void anyOtherInstructionOrConstantCounts(String before, String after) throws IOException {
    assertThat(digest(METHOD.replace(before, after))).isNotEqualTo(digest(METHOD));
  }

  /** The minor version is no part of the digest, unless the file could not be parsed. */
  @ParameterizedTest
  @ValueSource(
      classes = {
        String.class,
        BigDecimal.class,
        Pattern.class,
        Collectors.class,
        ConcurrentHashMap.class
      })
  void largeClassesAreParsed(Class<?> type) {
    byte[] file = RecordCode.classFile(type);
    file[5]++;
    assertThat(ClassCode.digest(file)).isEqualTo(ClassCode.digest(type));
  }
}
