package dev.heapstone.codegen;

import com.palantir.javapoet.JavaFile;
import dev.heapstone.base.wrapping.GenerateWrapper;
import dev.heapstone.base.wrapping.GenerateWrapperFor;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/**
 * Writes a wrapper for each interface that has {@link GenerateWrapper}, or is named in {@link
 * GenerateWrapperFor} or in the option {@code wrapper.types}.
 */
public final class WrapperProcessor extends Generator {
  private static final List<String> OPTIONS = List.of("wrapper.types", "microstream.wrapper.types");

  /** For the compiler. */
  public WrapperProcessor() {}

  @Override
  public Set<String> getSupportedOptions() {
    return Set.copyOf(OPTIONS);
  }

  @Override
  String verb() {
    return "wrap";
  }

  @Override
  void find(RoundEnvironment round) {
    for (TypeElement type :
        ElementFilter.typesIn(round.getElementsAnnotatedWith(GenerateWrapper.class))) {
      want(type.getQualifiedName().toString(), type);
    }
    for (Element element : round.getElementsAnnotatedWith(GenerateWrapperFor.class)) {
      for (String names : element.getAnnotation(GenerateWrapperFor.class).value()) {
        wantAll(names, element);
      }
    }
    for (String option : OPTIONS) {
      wantAll(Objects.requireNonNullElse(processingEnv.getOptions().get(option), ""), null);
    }
  }

  private void wantAll(String names, @Nullable Element place) {
    for (String name : names.split("[,;\\s\\p{Z}]+", -1)) {
      if (!name.isEmpty()) {
        // Class.getName() has a dollar sign before a nested type.
        want(
            processingEnv.getElementUtils().getTypeElement(name) == null
                ? name.replace('$', '.')
                : name,
            place);
      }
    }
  }

  @Override
  List<JavaFile> filesFor(TypeElement type) {
    JavaFile file = new WrapperSource(new Interface(type, processingEnv)).file();
    // A build passes the option again when it compiles the tests.
    boolean comesFromElsewhere =
        !isSource(type)
            && isIn(StandardLocation.CLASS_PATH, file)
            && !isIn(StandardLocation.CLASS_OUTPUT, file);
    return comesFromElsewhere ? List.of() : List.of(file);
  }

  private boolean isIn(StandardLocation location, JavaFile file) {
    try {
      processingEnv
          .getFiler()
          .getResource(location, file.packageName(), file.typeSpec().name() + ".class")
          .openInputStream()
          .close();
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
