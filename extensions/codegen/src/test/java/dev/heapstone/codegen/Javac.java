package dev.heapstone.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Compiles sources in a folder with all warnings as errors. The compiler finds the processors by
 * itself.
 */
final class Javac {
  private static final Pattern NAME = Pattern.compile("(?:interface|class|enum|record) (\\w+)");
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  private final Path folder;
  private final List<String> options = new ArrayList<>();
  private String classPath = CLASS_PATH;

  Javac(Path folder, String... options) {
    this.folder = folder;
    this.options.addAll(List.of(options));
  }

  /** Has the classes of another compilation on the class path. */
  Javac after(Javac library) {
    classPath += File.pathSeparator + library.classes();
    return this;
  }

  Path classes() {
    return folder.resolve("classes");
  }

  String generated(String type) throws IOException {
    return Files.readString(classes().resolve(type.replace('.', '/') + ".java"));
  }

  /**
   * Each source is in the package {@code p}, on its first line, unless it begins with an import.
   */
  List<String> arguments(String... sources) throws IOException {
    Files.createDirectories(classes());
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-Xlint:all,-path",
                "-Werror",
                "-encoding",
                "UTF-8",
                "-cp",
                classPath,
                "-processorpath",
                CLASS_PATH,
                "-d",
                classes().toString()));
    arguments.addAll(options);
    for (String source : sources) {
      String head =
          source.startsWith("import")
              ? ""
              : "package p; import java.util.*; import java.util.function.*; import java.io.*;"
                  + " import dev.heapstone.base.entity.*; import dev.heapstone.base.wrapping.*; ";
      arguments.add(
          Files.writeString(
                  folder.resolve(
                      NAME.matcher(source).results().findFirst().orElseThrow().group(1) + ".java"),
                  head + source)
              .toString());
    }
    return arguments;
  }

  /** All that the compiler says, which is nothing if it has succeeded. */
  String messages(String... sources) throws IOException {
    StringWriter output = new StringWriter();
    PrintWriter out = new PrintWriter(output, true);
    int status =
        java.util.spi.ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(out, out, arguments(sources).toArray(String[]::new));
    assertThat(status).as(output.toString()).isEqualTo(output.toString().isEmpty() ? 0 : 1);
    return output.toString().replace(folder + File.separator, "");
  }

  Javac compile(String... sources) throws IOException {
    assertThat(messages(sources)).isEmpty();
    return this;
  }

  URLClassLoader loader() throws IOException {
    return new URLClassLoader(new URL[] {classes().toUri().toURL()}, getClass().getClassLoader());
  }

  /** The result of {@code p.Main.run()}. */
  Object run() throws IOException, ReflectiveOperationException {
    try (URLClassLoader loader = loader()) {
      return loader.loadClass("p.Main").getMethod("run").invoke(null);
    }
  }
}
