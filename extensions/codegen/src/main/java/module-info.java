/** Annotation processors, which are needed only by the compiler. */
@SuppressWarnings("requires-automatic") // JavaPoet names its module in its manifest
module dev.heapstone.codegen {
  requires com.palantir.javapoet;
  requires dev.heapstone.base;
  requires java.compiler;
  requires static org.jspecify;

  provides javax.annotation.processing.Processor with
      dev.heapstone.codegen.EntityProcessor,
      dev.heapstone.codegen.WrapperProcessor,
      dev.heapstone.codegen.AnnotationClaimer;
}
