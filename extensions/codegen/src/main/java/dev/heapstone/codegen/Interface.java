package dev.heapstone.codegen;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.TypeVariableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * An interface that code is written for, with its methods as a class that implements it sees them.
 */
final class Interface {
  private static final Set<String> OF_OBJECT =
      Set.of("equals(java.lang.Object)", "hashCode()", "toString()");

  /**
   * A method, with the type arguments filled in, and the exceptions that all its declarations
   * allow.
   */
  record Method(ExecutableElement element, ExecutableType type, List<? extends TypeMirror> thrown) {
    String name() {
      return element.getSimpleName().toString();
    }
  }

  final TypeElement element;
  final TypeNames names;
  final Types types;
  private final Elements elements;

  /** Throws a {@link Fault} unless code in another package can implement the type. */
  Interface(TypeElement element, ProcessingEnvironment environment) {
    this.element = element;
    types = environment.getTypeUtils();
    elements = environment.getElementUtils();
    names = new TypeNames(element, elements);
    if (element.getKind() != ElementKind.INTERFACE) {
      throw new Fault(element, "it is no interface. Move its methods into one, and use that.");
    } else if (element.getModifiers().contains(Modifier.SEALED)) {
      throw new Fault(
          element,
          "it is sealed, so generated code cannot implement it. Remove the modifier, or use a"
              + " subinterface that is non-sealed.");
    }
  }

  /** An interface and all that it extends. Throws a {@link Fault} if one is missing. */
  static List<TypeElement> upwards(TypeElement type) {
    List<TypeElement> all = new ArrayList<>(List.of(type));
    for (int i = 0; i < all.size(); i++) {
      for (TypeMirror above : all.get(i).getInterfaces()) {
        if (above.getKind() == TypeKind.ERROR) {
          throw Fault.missing(all.get(i), above);
        }
        TypeElement next = (TypeElement) ((DeclaredType) above).asElement();
        if (!all.contains(next)) {
          all.add(next);
        }
      }
    }
    return all;
  }

  String packageName() {
    return ClassName.get(element).packageName();
  }

  /** With those of the types around it in front: {@code MapEntry}. */
  String flatName() {
    return String.join("", ClassName.get(element).simpleNames());
  }

  TypeName typeName() {
    return names.of(element.asType(), element);
  }

  List<TypeVariableName> typeVariables() {
    return element.getTypeParameters().stream()
        .map(parameter -> names.declared((TypeVariable) parameter.asType(), element))
        .toList();
  }

  boolean isSubtype(TypeMirror type, Class<?> of) {
    return types.isSubtype(
        types.erasure(type), types.erasure(elements.getTypeElement(of.getName()).asType()));
  }

  /** As in a signature, with no annotations. */
  String erasedName(TypeMirror type) {
    return TypeName.get(types.erasure(type)).toString();
  }

  boolean isFunctional(TypeMirror type) {
    return types.asElement(types.erasure(type)) instanceof TypeElement declared
        && elements.isFunctionalInterface(declared);
  }

  /**
   * Its instance methods, its own first, but for those that every class has from {@code Object}.
   */
  List<Method> methods() {
    List<List<Method>> signatures = new ArrayList<>();
    for (TypeElement owner : upwards(element)) {
      for (ExecutableElement method : ElementFilter.methodsIn(owner.getEnclosedElements())) {
        if (method.getModifiers().contains(Modifier.PUBLIC)
            && !method.getModifiers().contains(Modifier.STATIC)
            && !isOfObject(method)) {
          ExecutableType type =
              (ExecutableType) types.asMemberOf((DeclaredType) element.asType(), method);
          add(new Method(method, type, type.getThrownTypes()), signatures);
        }
      }
    }
    return signatures.stream().map(this::merge).toList();
  }

  private boolean isOfObject(ExecutableElement method) {
    return OF_OBJECT.contains(
        method.getParameters().stream()
            .map(parameter -> erasedName(parameter.asType()))
            .collect(Collectors.joining(",", method.getSimpleName() + "(", ")")));
  }

  private void add(Method method, List<List<Method>> signatures) {
    for (List<Method> same : signatures) {
      Method other = same.get(0);
      if (other.name().equals(method.name())
          && (types.isSubsignature(method.type, other.type)
              || types.isSubsignature(other.type, method.type))) {
        same.add(method);
        return;
      }
    }
    signatures.add(new ArrayList<>(List.of(method)));
  }

  /** The one method that overrides all declarations of a signature. */
  private Method merge(List<Method> declarations) {
    List<Method> inherited =
        declarations.stream()
            .filter(
                method ->
                    declarations.stream()
                        .noneMatch(other -> overrides(other.element, method.element)))
            .toList();
    Method best = inherited.get(0);
    for (Method method : inherited) {
      if (types.isSubsignature(method.type, best.type)
          && (!types.isSubsignature(best.type, method.type) || returnsLess(method, best))) {
        best = method;
      }
    }
    List<TypeMirror> thrown = new ArrayList<>(best.thrown);
    inherited.forEach(
        method ->
            method.thrown.stream()
                .filter(
                    type ->
                        type.getKind() == TypeKind.DECLARED
                            && thrown.stream().noneMatch(other -> types.isSameType(type, other)))
                .forEach(thrown::add));
    thrown.removeIf(type -> !inherited.stream().allMatch(method -> allows(method, type)));
    return new Method(best.element, best.type, thrown);
  }

  private boolean overrides(ExecutableElement lower, ExecutableElement higher) {
    Element owner = requireNonNull(lower.getEnclosingElement());
    Element above = requireNonNull(higher.getEnclosingElement());
    return !owner.equals(above)
        && types.isSubtype(types.erasure(owner.asType()), types.erasure(above.asType()));
  }

  private boolean returnsLess(Method method, Method other) {
    TypeMirror result = method.type.getReturnType();
    TypeMirror wider = other.type.getReturnType();
    if (method.type.getTypeVariables().isEmpty()) {
      return types.isSubtype(result, wider);
    }
    // The type variables of two methods cannot be compared.
    return types.isSameType(types.erasure(result), types.erasure(wider))
        ? types.isSameType(wider, types.erasure(wider))
            || (wildcards(result) < wildcards(wider)
                && !types.isSameType(result, types.erasure(result)))
        : types.isSubtype(types.erasure(result), types.erasure(wider));
  }

  private static long wildcards(TypeMirror type) {
    return type.toString().chars().filter(c -> c == '?').count();
  }

  private boolean allows(Method method, TypeMirror exception) {
    return method.thrown.stream()
        .anyMatch(type -> types.isSubtype(types.erasure(exception), types.erasure(type)));
  }

  /** Ends a generated type. Call it after all names for that type have been asked for. */
  JavaFile file(String packageName, TypeSpec.Builder type) {
    type.addTypeVariables(typeVariables());
    names.suppression().ifPresent(type::addAnnotation);
    return JavaFile.builder(
            packageName,
            type.addModifiers(Modifier.PUBLIC)
                .addOriginatingElement(element)
                .avoidClashesWithNestedClasses(element)
                .build())
        .addFileComment("Generated by Heapstone from $L. Do not edit.", element.getQualifiedName())
        .skipJavaLangImports(true)
        .build();
  }
}
