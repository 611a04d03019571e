package dev.heapstone.codegen;

import com.palantir.javapoet.JavaFile;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.FilerException;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * What both processors do in each round: find the interfaces to write code for, put off those that
 * mention a type that is yet to be generated, and turn each {@link Fault} into a compiler error.
 */
abstract class Generator extends AbstractProcessor {
  /**
   * By the interface's name, as elements do not outlast a round. The value is where it was asked
   * for.
   */
  private final Map<String, @Nullable Element> wanted = new LinkedHashMap<>();

  private final Set<String> done = new HashSet<>();
  private final Set<String> sources = new HashSet<>();
  private final Map<String, Fault> waiting = new LinkedHashMap<>();

  @Override
  public final Set<String> getSupportedAnnotationTypes() {
    return Set.of("*");
  }

  @Override
  public final SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  /** Calls {@link #want} for what this round has brought. */
  abstract void find(RoundEnvironment round);

  /** Throws a {@link Fault}. */
  abstract List<JavaFile> filesFor(TypeElement type);

  /** As in "Cannot ... a.B". */
  abstract String verb();

  final void want(String name, @Nullable Element place) {
    if (!done.contains(name)) {
      wanted.putIfAbsent(name, place);
    }
  }

  final boolean isSource(@Nullable Element element) {
    for (Element outer = element; outer != null; outer = outer.getEnclosingElement()) {
      if (outer instanceof TypeElement type
          && sources.contains(type.getQualifiedName().toString())) {
        return true;
      }
    }
    return false;
  }

  @Override
  public final boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (!round.processingOver()) {
      ElementFilter.typesIn(round.getRootElements())
          .forEach(type -> sources.add(type.getQualifiedName().toString()));
      find(round);
      List.copyOf(wanted.keySet()).forEach(this::attempt);
    } else if (!round.errorRaised()) {
      // The compiler itself reports a type that a source names.
      waiting.values().removeIf(fault -> isSource(fault.element));
      waiting.forEach(this::report);
    }
    return false;
  }

  private void attempt(String name) {
    try {
      write(name);
    } catch (Fault fault) {
      if (fault.isMissingType) {
        waiting.put(name, fault);
        return;
      }
      report(name, fault);
    }
    waiting.remove(name);
    wanted.remove(name);
    done.add(name);
  }

  private void write(String name) {
    TypeElement type = processingEnv.getElementUtils().getTypeElement(name);
    if (type == null) {
      throw Fault.missing(null, name);
    }
    for (JavaFile file : filesFor(type)) {
      String written = file.packageName() + "." + file.typeSpec().name();
      try {
        file.writeTo(processingEnv.getFiler());
      } catch (FilerException e) {
        throw new Fault(
            null,
            "the name "
                + written
                + " is taken, by a source file or by the code for another interface. Rename one of"
                + " them, or delete the file if an earlier build has left it.");
      } catch (IOException e) {
        throw new Fault(null, written + " cannot be written: " + e);
      }
    }
  }

  private void report(String name, Fault fault) {
    processingEnv
        .getMessager()
        .printMessage(
            Diagnostic.Kind.ERROR,
            "Cannot " + verb() + " " + name + ": " + fault.getMessage(),
            isSource(fault.element) ? fault.element : wanted.get(name));
  }
}
