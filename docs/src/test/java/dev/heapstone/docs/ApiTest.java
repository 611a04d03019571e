package dev.heapstone.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * What is public stays for ever, so each change must show in a diff. The command line and the
 * processors are programs, and have no API.
 */
class ApiTest {
  private static final List<String> MODULES =
      List.of(
          "base",
          "persistence",
          "storage",
          "storage-embedded",
          "extensions/cache",
          "extensions/viewer");
  private static final Pattern PACKAGE =
      Pattern.compile("\\b(dev\\.heapstone|javax?|org)(\\.[a-z]+)*\\.(?=[A-Z])");

  private static final List<Element> API = new ArrayList<>();
  private static Elements elements;

  @BeforeAll
  static void readSources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module : MODULES) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java/dev"))) {
        files
            .filter(
                file -> file.toString().endsWith(".java") && !file.toString().contains("internal"))
            .forEach(sources::add);
      }
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    // Outside their modules the sources do not compile, but only their declarations are needed.
    JavacTask task =
        (JavacTask)
            compiler.getTask(
                null,
                null,
                ignored -> {},
                List.of("-proc:none", "-cp", System.getProperty("java.class.path")),
                null,
                compiler
                    .getStandardFileManager(null, null, UTF_8)
                    .getJavaFileObjectsFromPaths(sources));
    elements = task.getElements();
    sources.stream()
        .map(
            file ->
                file.toString()
                    .replace(File.separatorChar, '.')
                    .replaceAll(".*\\.main\\.java\\.|\\.java$", ""))
        .filter(name -> !name.endsWith("package-info"))
        .sorted()
        .map(elements::getTypeElement)
        .forEach(ApiTest::add);
  }

  private static void add(Element element) {
    if (element.getModifiers().contains(Modifier.PUBLIC)
        || element.getModifiers().contains(Modifier.PROTECTED)) {
      API.add(element);
      element.getEnclosedElements().stream()
          .sorted(
              Comparator.comparing((Element member) -> member instanceof TypeElement)
                  .thenComparing(Object::toString))
          .forEach(ApiTest::add);
    }
  }

  @Test
  void thePublicSurfaceIsTheCommittedList() throws IOException {
    List<String> surface = API.stream().map(ApiTest::describe).toList();
    Files.write(Path.of("target/api.txt"), surface);
    assertThat(surface)
        .as("if this is meant, copy target/api.txt over api.txt")
        .isEqualTo(Files.readAllLines(Path.of("api.txt")));
  }

  private static String describe(Element element) {
    String modifiers =
        element.getModifiers().stream()
            .filter(
                Set.of(
                        Modifier.PROTECTED,
                        Modifier.STATIC,
                        Modifier.ABSTRACT,
                        Modifier.FINAL,
                        Modifier.SEALED)
                    ::contains)
            .map(modifier -> modifier + " ")
            .collect(joining());
    if (element instanceof TypeElement type) {
      String above =
          Stream.concat(Stream.of(type.getSuperclass()), type.getInterfaces().stream())
              .map(Object::toString)
              .filter(name -> !name.matches("none|java.lang.(Object|Record)"))
              .collect(joining(", "));
      return modifiers
          + type.getKind().name().toLowerCase(Locale.ROOT)
          + " "
          + type
          + plain(variables(type) + (above.isEmpty() ? "" : ": " + above));
    }
    if (element instanceof ExecutableElement method) {
      String thrown = method.getThrownTypes().isEmpty() ? "" : " throws " + method.getThrownTypes();
      String parameters =
          method.getParameters().stream()
              .map(parameter -> parameter.asType().toString())
              .collect(joining(", "));
      return plain(
          "  "
              + modifiers
              + (method.getKind() == ElementKind.CONSTRUCTOR ? "new" : method.getSimpleName())
              + variables(method)
              + "("
              + parameters
              + (method.isVarArgs() ? " varargs" : "")
              + "): "
              + method.getReturnType()
              + thrown);
    }
    return plain("  " + modifiers + element + ": " + element.asType());
  }

  private static String variables(Parameterizable owner) {
    return owner.getTypeParameters().isEmpty()
        ? ""
        : owner.getTypeParameters().stream()
            .map(
                variable ->
                    variable
                        + " extends "
                        + variable.getBounds().stream()
                            .map(Object::toString)
                            .collect(joining(" & ")))
            .collect(joining(", ", "<", ">"));
  }

  /** Without packages, and without annotations, which JDKs print in different places. */
  private static String plain(String text) {
    return PACKAGE
        .matcher(text.replaceAll(" ?@[\\w.]+ (?=\\[)|@[\\w.]+ ", ""))
        .replaceAll("")
        .replace(" extends Object", "");
  }

  @Test
  void allOfItHasJavadoc() {
    assertThat(API).hasSizeGreaterThan(500);
    assertThat(
            API.stream()
                .filter(
                    element ->
                        elements.getDocComment(element) == null && !isExplainedElsewhere(element))
                .map(
                    element ->
                        element.getEnclosingElement().getSimpleName()
                            + "."
                            + plain(element.toString())))
        .isEmpty();
  }

  /**
   * By the method that it overrides, or by the record or enum for which the compiler has written
   * it.
   */
  private static boolean isExplainedElsewhere(Element element) {
    Element owner = element.getEnclosingElement();
    return element.getAnnotation(Override.class) != null
        || (owner.getKind() == ElementKind.RECORD
            && (element.getKind() == ElementKind.CONSTRUCTOR
                || element.getKind() == ElementKind.RECORD_COMPONENT
                || element.toString().matches("(toString|hashCode|equals)\\(.*")
                || (element instanceof ExecutableElement method
                    && elements.recordComponentFor(method) != null)))
        || (owner.getKind() == ElementKind.ENUM && element.toString().matches("value(s|Of)\\(.*"));
  }
}
