package dev.heapstone.codegen;

import java.io.IOException;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * Runs the compiler with an option that names each interface of Java SE that a class can implement,
 * if it starts with the property {@code prefix}.
 */
final class WholeJdk {
  private WholeJdk() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    StringJoiner option = new StringJoiner(",", "-Awrapper.types=", "");
    for (Module module : ModuleLayer.boot().modules()) {
      if (module.getName().startsWith("java.")) {
        for (String file : filesOf(module)) {
          String name = file.replace('/', '.').replaceFirst("\\.class$", "");
          if (file.endsWith(".class")
              && name.startsWith(System.getProperty("prefix"))
              && module.isExported(name.replaceFirst("\\.[^.]*$", ""))) {
            Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
            // Preview interfaces need an option of their own.
            if (type.isInterface()
                && !type.isAnnotation()
                && !type.isSealed()
                && isVisible(type)
                && !name.matches(".*(StructuredTaskScope|PEM|DER|StableValue).*")) {
              option.add(name);
            }
          }
        }
      }
    }
    System.exit(
        java.util.spi.ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                System.out,
                System.out,
                Stream.concat(Stream.of(option.toString()), Stream.of(arguments))
                    .toArray(String[]::new)));
  }

  private static List<String> filesOf(Module module) throws IOException {
    try (java.lang.module.ModuleReader reader =
            java.lang.module.ModuleFinder.ofSystem().find(module.getName()).orElseThrow().open();
        Stream<String> files = reader.list()) {
      return files.toList();
    }
  }

  private static boolean isVisible(Class<?> type) {
    return java.lang.reflect.Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }
}
