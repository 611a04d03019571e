package dev.heapstone.codegen;

import com.palantir.javapoet.JavaFile;
import dev.heapstone.base.entity.Entity;
import dev.heapstone.base.wrapping.Wrapper;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Writes the identity, state, creator and updater for each interface that extends {@link Entity}.
 */
public final class EntityProcessor extends Generator {
  /** The names of the interfaces with a supertype that a later round may bring. */
  private final Set<String> undecided = new LinkedHashSet<>();

  /** For the compiler. */
  public EntityProcessor() {}

  @Override
  String verb() {
    return "generate the entity";
  }

  @Override
  void find(RoundEnvironment round) {
    List<TypeElement> types = new ArrayList<>(ElementFilter.typesIn(round.getRootElements()));
    undecided.stream()
        .map(processingEnv.getElementUtils()::getTypeElement)
        .filter(Objects::nonNull)
        .forEach(types::add);
    undecided.clear();
    for (int i = 0; i < types.size(); i++) {
      TypeElement type = types.get(i);
      types.addAll(ElementFilter.typesIn(type.getEnclosedElements()));
      if (type.getKind() == ElementKind.INTERFACE) {
        consider(type);
      }
    }
  }

  private void consider(TypeElement type) {
    String name = type.getQualifiedName().toString();
    try {
      List<String> supertypes =
          Interface.upwards(type).stream()
              .skip(1)
              .map(above -> above.getQualifiedName().toString())
              .toList();
      if (supertypes.contains(Entity.class.getName())
          && !supertypes.contains(Wrapper.class.getName())) {
        want(name, type);
      }
    } catch (Fault missingSupertype) {
      undecided.add(name);
    }
  }

  @Override
  List<JavaFile> filesFor(TypeElement type) {
    return new EntitySources(new Interface(type, processingEnv)).files();
  }
}
