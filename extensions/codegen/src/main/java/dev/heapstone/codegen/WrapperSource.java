package dev.heapstone.codegen;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.heapstone.base.wrapping.Wrapper;
import java.io.Closeable;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** The source of one wrapper. */
final class WrapperSource {
  private final Interface wrapped;
  private final TypeNames names;

  WrapperSource(Interface wrapped) {
    this.wrapped = wrapped;
    names = wrapped.names;
  }

  JavaFile file() {
    TypeName type = wrapped.typeName();
    TypeSpec.Builder wrapper =
        TypeSpec.interfaceBuilder("Wrapper" + wrapped.flatName())
            .addJavadoc(
                "Forwards each method of {@link $T} to {@link #wrapped()}.\n",
                ClassName.get(wrapped.element))
            .addSuperinterface(ParameterizedTypeName.get(ClassName.get(Wrapper.class), type))
            .addSuperinterface(type)
            .avoidClashesWithNestedClasses(Wrapper.class);
    List<Interface.Method> methods = wrapped.methods();
    for (Interface.Method method : methods) {
      if (method.name().equals("wrapped") && method.type().getParameterTypes().isEmpty()) {
        throw new Fault(
            method.element(),
            "its method wrapped() has the name by which a wrapper finds its target. Rename it.");
      }
      wrapper.addMethod(forwarding(method));
      noteWarnings(method, methods);
    }
    if (Interface.upwards(wrapped.element).stream()
        .flatMap(level -> level.getInterfaces().stream())
        .anyMatch(TypeNames::isRaw)) {
      names.suppress("unchecked");
    }
    // Only the JDK may define classes in java.*.
    String home = wrapped.packageName();
    return wrapped.file(
        home.startsWith("java.") ? "_wrapper." + home : home + "._wrapper", wrapper);
  }

  private MethodSpec forwarding(Interface.Method method) {
    ExecutableElement element = method.element();
    MethodSpec.Builder spec =
        MethodSpec.methodBuilder(method.name())
            .addAnnotation(Override.class)
            .addModifiers(Modifier.PUBLIC, Modifier.DEFAULT)
            .returns(names.of(method.type().getReturnType(), element.getReturnType(), element))
            .varargs(element.isVarArgs());
    Deprecated deprecated = element.getAnnotation(Deprecated.class);
    if (deprecated != null) {
      AnnotationSpec.Builder annotation = AnnotationSpec.builder(Deprecated.class);
      spec.addAnnotation(
          (deprecated.forRemoval() ? annotation.addMember("forRemoval", "true") : annotation)
              .build());
    }
    method
        .type()
        .getTypeVariables()
        .forEach(variable -> spec.addTypeVariable(names.declared(variable, element)));
    method.thrown().forEach(exception -> spec.addException(names.of(exception, element)));
    StringJoiner arguments = new StringJoiner(", ");
    for (int i = 0; i < element.getParameters().size(); i++) {
      VariableElement parameter = element.getParameters().get(i);
      String name = parameter.getSimpleName().toString();
      // Other languages allow names that Java does not.
      name = SourceVersion.isIdentifier(name) && !SourceVersion.isKeyword(name) ? name : "arg" + i;
      spec.addParameter(
          names.of(method.type().getParameterTypes().get(i), parameter.asType(), element), name);
      arguments.add(name);
    }
    boolean returns = method.type().getReturnType().getKind() != TypeKind.VOID;
    return spec.addStatement(
            (returns ? "return " : "") + "wrapped().$L($L)", method.name(), arguments)
        .build();
  }

  /** What the compiler says of the interface, it would say of the wrapper again. */
  private void noteWarnings(Interface.Method method, List<Interface.Method> all) {
    names.noteUse(method.element());
    List<? extends TypeMirror> parameters = method.type().getParameterTypes();
    if (parameters.stream().anyMatch(TypeNames::isRaw)) {
      names.suppress("unchecked");
    }
    if (method.element().isVarArgs()) {
      TypeMirror last = parameters.get(parameters.size() - 1);
      if (!wrapped.types.isSameType(last, wrapped.types.erasure(last))) {
        names.suppress("unchecked");
      }
    }
    if (method.name().equals("close")
        && !method.thrown().isEmpty()
        && wrapped.isSubtype(wrapped.element.asType(), AutoCloseable.class)
        && !wrapped.isSubtype(wrapped.element.asType(), Closeable.class)) {
      names.suppress("try");
    }
    if (all.stream().anyMatch(other -> mayBothTakeOneLambda(method, other))) {
      names.suppress("overloads");
    }
  }

  private boolean mayBothTakeOneLambda(Interface.Method method, Interface.Method other) {
    List<? extends TypeMirror> these = method.type().getParameterTypes();
    List<? extends TypeMirror> those = other.type().getParameterTypes();
    return method.name().equals(other.name())
        && !method.equals(other)
        && these.size() == those.size()
        && IntStream.range(0, these.size())
            .anyMatch(
                i -> wrapped.isFunctional(these.get(i)) && wrapped.isFunctional(those.get(i)));
  }
}
