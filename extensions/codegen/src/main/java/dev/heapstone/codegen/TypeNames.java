package dev.heapstone.codegen;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeVariableName;
import com.palantir.javapoet.WildcardTypeName;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;

/**
 * Spells the types of an interface for code in another package. It checks that they can be seen
 * from there, keeps their {@code Nullable} annotations, and notes which warnings the interface's
 * own choices would bring.
 */
final class TypeNames {
  private final TypeElement owner;
  private final Elements elements;

  private final Set<String> warnings = new TreeSet<>();

  TypeNames(TypeElement owner, Elements elements) {
    this.owner = owner;
    this.elements = elements;
  }

  /**
   * A type as it is inherited, which has lost the annotations on the type variable that it was
   * declared as.
   */
  TypeName of(TypeMirror type, TypeMirror declared, Element place) {
    TypeName name = of(type, place);
    return name.isAnnotated() ? name : name.annotated(nullability(declared));
  }

  /** Throws a {@link Fault} about the place if the type is missing or not public. */
  TypeName of(TypeMirror type, Element place) {
    TypeName name =
        switch (type.getKind()) {
          case ERROR -> throw Fault.missing(place, type);
          case DECLARED -> ofDeclared((DeclaredType) type, place);
          case ARRAY -> ArrayTypeName.of(of(((ArrayType) type).getComponentType(), place));
          case TYPEVAR -> TypeVariableName.get(nameOf((TypeVariable) type));
          case WILDCARD -> ofWildcard((WildcardType) type, place);
          default -> TypeName.get(type);
        };
    List<AnnotationSpec> annotations = nullability(type);
    return annotations.isEmpty() ? name : name.annotated(annotations);
  }

  private TypeName ofDeclared(DeclaredType type, Element place) {
    TypeElement element = (TypeElement) type.asElement();
    checkIsVisible(element, place);
    noteUse(element);
    List<TypeName> arguments =
        type.getTypeArguments().stream().map(argument -> of(argument, place)).toList();
    if (isRaw(type)) {
      warnings.add("rawtypes");
    }
    if (type.getEnclosingType().getKind() == TypeKind.DECLARED
        && of(type.getEnclosingType(), place) instanceof ParameterizedTypeName outer) {
      return outer.nestedClass(element.getSimpleName().toString(), arguments);
    }
    return arguments.isEmpty()
        ? ClassName.get(element)
        : ParameterizedTypeName.get(ClassName.get(element), arguments.toArray(TypeName[]::new));
  }

  static boolean isRaw(TypeMirror type) {
    return type instanceof DeclaredType declared
        && declared.getTypeArguments().isEmpty()
        && !((TypeElement) declared.asElement()).getTypeParameters().isEmpty();
  }

  private void checkIsVisible(TypeElement type, Element place) {
    for (Element level = type; level instanceof TypeElement; level = level.getEnclosingElement()) {
      if (!level.getModifiers().contains(Modifier.PUBLIC)) {
        throw new Fault(
            place,
            level
                + " is not public, and generated code is in a package of its own. Make it public.");
      }
    }
    if (elements.getPackageOf(type).isUnnamed()) {
      throw new Fault(
          place, type + " is in no package, so generated code cannot name it. Move it into one.");
    }
  }

  private TypeName ofWildcard(WildcardType type, Element place) {
    return type.getSuperBound() != null
        ? WildcardTypeName.supertypeOf(of(type.getSuperBound(), place))
        : WildcardTypeName.subtypeOf(
            type.getExtendsBound() == null ? ClassName.OBJECT : of(type.getExtendsBound(), place));
  }

  /** A type variable with its bounds. */
  TypeVariableName declared(TypeVariable variable, Element place) {
    List<? extends TypeMirror> bounds =
        variable.getUpperBound().getKind() == TypeKind.INTERSECTION
            ? ((IntersectionType) variable.getUpperBound()).getBounds()
            : List.of(variable.getUpperBound());
    List<TypeName> spelled = bounds.stream().map(bound -> of(bound, place)).toList();
    return TypeVariableName.get(nameOf(variable))
        .withBounds(spelled.equals(List.of(ClassName.OBJECT)) ? List.of() : spelled);
  }

  /**
   * An inherited method's variable can have the name of one of the interface's, and must not hide
   * that.
   */
  private String nameOf(TypeVariable variable) {
    TypeParameterElement parameter = (TypeParameterElement) variable.asElement();
    String name = parameter.getSimpleName().toString();
    if (!(parameter.getGenericElement() instanceof ExecutableElement method)
        || !isAmong(name, owner.getTypeParameters())) {
      return name;
    }
    int suffix = 2;
    while (isAmong(name + suffix, owner.getTypeParameters())
        || isAmong(name + suffix, method.getTypeParameters())) {
      suffix++;
    }
    return name + suffix;
  }

  private static boolean isAmong(String name, List<? extends Element> variables) {
    return variables.stream().anyMatch(variable -> variable.getSimpleName().contentEquals(name));
  }

  /** A library's annotation need not be on its user's path. */
  private List<AnnotationSpec> nullability(TypeMirror type) {
    return type.getAnnotationMirrors().stream()
        .map(AnnotationMirror::getAnnotationType)
        .filter(
            annotation ->
                annotation.getKind() == TypeKind.DECLARED
                    && annotation.asElement().getSimpleName().contentEquals("Nullable")
                    && annotation.asElement().getModifiers().contains(Modifier.PUBLIC))
        .map(
            annotation ->
                AnnotationSpec.builder(ClassName.get((TypeElement) annotation.asElement())).build())
        .toList();
  }

  /** Notes that generated code names a type, or calls or overrides a method. */
  void noteUse(Element used) {
    for (Element level = used;
        level instanceof TypeElement || level instanceof ExecutableElement;
        level = level.getEnclosingElement()) {
      if (elements.isDeprecated(level)) {
        Deprecated deprecated = level.getAnnotation(Deprecated.class);
        warnings.add(deprecated != null && deprecated.forRemoval() ? "removal" : "deprecation");
      }
    }
  }

  void suppress(String warning) {
    warnings.add(warning);
  }

  /** The annotation for all that was noted so far, if that is anything. */
  Optional<AnnotationSpec> suppression() {
    AnnotationSpec.Builder annotation = AnnotationSpec.builder(SuppressWarnings.class);
    warnings.forEach(warning -> annotation.addMember("value", "$S", warning));
    return warnings.isEmpty() ? Optional.empty() : Optional.of(annotation.build());
  }
}
