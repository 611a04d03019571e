package dev.heapstone.codegen;

import dev.heapstone.base.wrapping.GenerateWrapper;
import dev.heapstone.base.wrapping.GenerateWrapperFor;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

/**
 * Claims the wrapper annotations, so that {@code -Xlint:processing} has nothing to say. The other
 * two processors see every source, and would hide all annotations from other libraries' processors
 * if they claimed any.
 */
public final class AnnotationClaimer extends AbstractProcessor {
  /** For the compiler. */
  public AnnotationClaimer() {}

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of(GenerateWrapper.class.getName(), GenerateWrapperFor.class.getName());
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  @SuppressWarnings("DoNotClaimAnnotations") // they are this library's, and it comes last
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    return true;
  }
}
