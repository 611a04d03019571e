package dev.heapstone.codegen;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.TypeVariableName;
import dev.heapstone.base.entity.Entity;
import dev.heapstone.base.entity.EntityCreator;
import dev.heapstone.base.entity.EntityData;
import dev.heapstone.base.entity.EntityIdentity;
import dev.heapstone.base.entity.EntityUpdater;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** The sources of one entity's four classes. */
final class EntitySources {
  private static final TypeName CHANGES =
      ParameterizedTypeName.get(Map.class, String.class, Object.class);

  private final Interface entity;
  private final TypeName type;
  private final List<Property> properties;
  private final List<TypeVariableName> variables;
  private final String home;

  EntitySources(Interface entity) {
    this.entity = entity;
    type = entity.typeName();
    properties = Property.allOf(entity);
    variables = entity.typeVariables();
    home = entity.packageName() + "._" + entity.flatName();
    if (entity.isSubtype(entity.element.asType(), Serializable.class)) {
      entity.names.suppress("serial");
    }
  }

  List<JavaFile> files() {
    return Stream.of(identity(), data(), creator(), updater())
        .map(source -> entity.file(home, source.addModifiers(Modifier.FINAL)))
        .toList();
  }

  private ClassName className(String role) {
    return ClassName.get(home, entity.flatName() + role);
  }

  private TypeName typeName(String role) {
    return variables.isEmpty()
        ? className(role)
        : ParameterizedTypeName.get(className(role), variables.toArray(TypeName[]::new));
  }

  private TypeSpec.Builder source(String role, String javadoc) {
    return TypeSpec.classBuilder(className(role))
        .addJavadoc(javadoc + "\n", ClassName.get(entity.element));
  }

  private TypeSpec.Builder identity() {
    TypeSpec.Builder source =
        source("Entity", "A {@link $T} through all its states.")
            .superclass(ParameterizedTypeName.get(ClassName.get(EntityIdentity.class), type))
            .addSuperinterface(type)
            .addMethod(
                MethodSpec.constructorBuilder()
                    .addParameter(typeName("Data"), "data")
                    .addParameter(typeName("Creator"), "creator")
                    .addStatement("super(data, creator)")
                    .build());
    for (Property property : properties) {
      source.addMethod(
          getter(property).addStatement("return read(this).$L()", property.getter()).build());
    }
    return source;
  }

  private static MethodSpec.Builder getter(Property property) {
    return overriding(property.getter(), Modifier.PUBLIC).returns(property.type());
  }

  private static MethodSpec.Builder overriding(String name, Modifier visibility) {
    return MethodSpec.methodBuilder(name).addAnnotation(Override.class).addModifiers(visibility);
  }

  private TypeSpec.Builder data() {
    TypeSpec.Builder source =
        source("Data", "The values of a {@link $T} at one time.")
            .superclass(EntityData.class)
            .addSuperinterface(type);
    MethodSpec.Builder constructor = MethodSpec.constructorBuilder();
    MethodSpec.Builder forEach =
        overriding("forEachStoredProperty", Modifier.PROTECTED)
            .addParameter(
                ParameterizedTypeName.get(BiConsumer.class, String.class, Object.class), "action");
    for (Property property : properties) {
      String name = property.name();
      source
          .addField(property.type(), name, Modifier.PRIVATE, Modifier.FINAL)
          .addMethod(getter(property).addStatement("return $L", name).build());
      constructor.addParameter(property.type(), name).addStatement("this.$1L = $1L", name);
      forEach.addStatement("action.accept($1S, this.$1L)", name);
    }
    return source
        .addMethod(constructor.build())
        .addMethod(forEach.build())
        .addMethod(
            overriding("withStoredProperties", Modifier.PROTECTED)
                .returns(typeName("Data"))
                .addParameter(CHANGES, "changes")
                .addStatement(
                    "return new $T($L)",
                    typeName("Data"),
                    lines(
                        property -> CodeBlock.of("take(changes, $1S, this.$1L)", property.name())))
                .build());
  }

  /** Arguments, each on a line. */
  private CodeBlock lines(Function<Property, CodeBlock> argument) {
    return properties.stream()
        .map(property -> CodeBlock.of("\n$L", argument.apply(property)))
        .collect(CodeBlock.joining(","));
  }

  private TypeSpec.Builder creator() {
    TypeName self = typeName("Creator");
    TypeSpec.Builder source =
        source("Creator", "Makes a {@link $T}.")
            .superclass(ParameterizedTypeName.get(ClassName.get(EntityCreator.class), type, self))
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build())
            .addMethod(
                factory("New", self, "Starts with no values and no layers.")
                    .addStatement("return new $T()", self)
                    .build())
            .addMethod(
                factory("New", self, "Starts with the values of a template, but not its layers.")
                    .addParameter(type, "template")
                    .addStatement("return new $T().copy(template)", self)
                    .build());
    for (Property property : properties) {
      source
          .addField(property.type(), property.name(), Modifier.PRIVATE)
          .addMethod(setter(property, self, CodeBlock.of("this.$1L = $1L", property.name())));
    }
    return source
        .addMethod(copy(self))
        .addMethod(
            overriding("newIdentity", Modifier.PROTECTED)
                .returns(typeName("Entity"))
                .addStatement(
                    "return new $T(new $T($L), this)",
                    typeName("Entity"),
                    typeName("Data"),
                    lines(property -> CodeBlock.of("$L", property.name())))
                .build());
  }

  private TypeSpec.Builder updater() {
    TypeName self = typeName("Updater");
    TypeSpec.Builder source =
        source("Updater", "Changes a {@link $T}.")
            .superclass(EntityUpdater.class)
            .addMethod(
                MethodSpec.constructorBuilder()
                    .addModifiers(Modifier.PRIVATE)
                    .addParameter(type, "entity")
                    .addStatement("super(entity)")
                    .build())
            .addMethod(
                factory("New", self, "Gathers changes, which {@link #update()} makes at once.")
                    .addParameter(type, "entity")
                    .addStatement("return new $T(entity)", self)
                    .build());
    for (Property property : properties) {
      source
          .addMethod(
              factory(property.setter(), TypeName.BOOLEAN, "Updates one property.")
                  .addParameter(type, "entity")
                  .addParameter(property.type(), "value")
                  .addStatement("return new $T(entity).$L(value).update()", self, property.name())
                  .build())
          .addMethod(setter(property, self, CodeBlock.of("set($1S, $1L)", property.name())));
    }
    return source.addMethod(copy(self));
  }

  private MethodSpec.Builder factory(String name, TypeName result, String javadoc) {
    return MethodSpec.methodBuilder(name)
        .addJavadoc(javadoc + "\n")
        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
        .addTypeVariables(variables)
        .returns(result);
  }

  private static MethodSpec setter(Property property, TypeName self, CodeBlock statement) {
    return MethodSpec.methodBuilder(property.name())
        .addJavadoc("Sets what {@code $L()} is to return.\n", property.getter())
        .addModifiers(Modifier.PUBLIC)
        .returns(self)
        .addParameter(property.type(), property.name())
        .addStatement(statement)
        .addStatement("return this")
        .build();
  }

  private MethodSpec copy(TypeName self) {
    MethodSpec.Builder copy =
        MethodSpec.methodBuilder("copy")
            .addJavadoc("Sets all values to those of an entity or a state.\n")
            .addModifiers(Modifier.PUBLIC)
            .returns(self)
            .addParameter(type, "template")
            .addStatement("$T data = $T.data(template)", type, Entity.class);
    properties.forEach(
        property -> copy.addStatement("this.$L(data.$L())", property.name(), property.getter()));
    return copy.addStatement("return this").build();
  }
}
