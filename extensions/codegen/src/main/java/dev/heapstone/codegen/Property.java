package dev.heapstone.codegen;

import com.palantir.javapoet.TypeName;
import dev.heapstone.base.entity.EntityLogger;
import dev.heapstone.base.entity.EntityVersionContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * A value of an entity.
 *
 * @param name that of its field and its setters: {@code age} for {@code age()} and for {@code
 *     getAge()}
 */
record Property(String name, String getter, TypeName type) {
  /** A constructor's parameters can take this many slots, and a long or a double takes two. */
  private static final int MOST_SLOTS = 254;

  private static final Pattern PREFIXED = Pattern.compile("(?:get|is)(\\p{Lu})(.*)");

  /** Those of an interface. Throws a {@link Fault} if it has another abstract method. */
  static List<Property> allOf(Interface entity) {
    Map<String, Property> bySetter = new LinkedHashMap<>();
    int slots = 0;
    for (Interface.Method method : entity.methods()) {
      ExecutableElement element = method.element();
      if (element.isDefault()) {
        continue;
      }
      checkIsGetter(method, entity);
      TypeMirror type = method.type().getReturnType();
      Property property =
          new Property(
              nameOf(method.name()),
              method.name(),
              entity.names.of(type, element.getReturnType(), element));
      entity.names.noteUse(element);
      property.checkSetterIsFree(entity, method);
      Property other = bySetter.put(property.setter(), property);
      if (other != null) {
        throw new Fault(
            element,
            other.getter
                + "() and "
                + element
                + " would both be set by "
                + property.setter()
                + ". Rename one, or make it a default method.");
      }
      slots += type.getKind() == TypeKind.LONG || type.getKind() == TypeKind.DOUBLE ? 2 : 1;
    }
    if (slots > MOST_SLOTS) {
      throw new Fault(
          entity.element,
          "it has "
              + slots
              + " properties, with long and double counting twice, and "
              + MOST_SLOTS
              + " are allowed. Move some into an entity of their own.");
    }
    return List.copyOf(bySetter.values());
  }

  private static void checkIsGetter(Interface.Method method, Interface entity) {
    ExecutableElement element = method.element();
    String fault =
        !element.getParameters().isEmpty()
            ? "has parameters"
            : element.getReturnType().getKind() == TypeKind.VOID ? "returns nothing" : null;
    if (fault != null) {
      throw new Fault(
          element,
          element
              + " "
              + fault
              + ", so it is no getter. Make it a default method, or remove it: values are set"
              + " through "
              + entity.flatName()
              + "Updater.");
    } else if (!element.getTypeParameters().isEmpty()) {
      throw new Fault(
          element,
          method.name()
              + "() has a type parameter, which no field can have. Move that to the interface, or"
              + " make it a default method.");
    }
    for (TypeMirror thrown : method.thrown()) {
      if (!entity.isSubtype(thrown, RuntimeException.class)
          && !entity.isSubtype(thrown, Error.class)) {
        throw new Fault(
            element,
            element
                + " declares "
                + thrown
                + ", but a getter only reads a field. Remove the exception, or make it a default"
                + " method.");
      }
    }
  }

  /** As for a bean, but {@code isNew} stays as it is, for {@code new} is no name. */
  private static String nameOf(String getter) {
    Matcher prefixed = PREFIXED.matcher(getter);
    if (!prefixed.matches()) {
      return getter;
    }
    String rest = prefixed.group(2);
    boolean isAcronym = !rest.isEmpty() && Character.isUpperCase(rest.codePointAt(0));
    String name =
        (isAcronym ? prefixed.group(1) : prefixed.group(1).toLowerCase(Locale.ROOT)) + rest;
    return SourceVersion.isName(name) ? name : getter;
  }

  private void checkSetterIsFree(Interface entity, Interface.Method method) {
    ExecutableElement getter = method.element();
    String signature = name + "(" + entity.erasedName(method.type().getReturnType()) + ")";
    String self = "(" + entity.element.getQualifiedName() + ")";
    if (Set.of(
            "copy" + self,
            "New" + self,
            "equals(java.lang.Object)",
            "wait(long)",
            "addLayer(" + EntityLogger.class.getName() + ")",
            "addLayer(" + EntityVersionContext.class.getName() + ")")
        .contains(signature)) {
      throw new Fault(
          getter,
          getter
              + " would be set by "
              + signature
              + ", which its creator has for another purpose. Rename it.");
    }
  }

  /** The name of the updater's static method. */
  String setter() {
    int second = name.offsetByCodePoints(0, 1);
    return "set" + name.substring(0, second).toUpperCase(Locale.ROOT) + name.substring(second);
  }
}
