package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.recipes.BufferRecipes;
import dev.heapstone.persistence.internal.recipes.CollectionKind;
import dev.heapstone.persistence.internal.recipes.JdkCollections;
import dev.heapstone.persistence.internal.recipes.JdkRecipes;
import dev.heapstone.persistence.internal.recipes.JdkWrappers;
import dev.heapstone.persistence.internal.recipes.Recipe;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The handlers that come with the engine, by their names in the dictionary. */
final class BuiltIns {
  private BuiltIns() {}

  /** A class's name in the dictionary. Classes that the JDK keeps private go by a public name. */
  static String nameOf(Class<?> type) {
    if (type == LazyReference.class) {
      return LazyHandler.NAME;
    } else if (!Reflection.isPlatform(type)) {
      String name = type.getName();
      return name.startsWith(BaseHandlers.PACKAGE) ? BaseHandlers.nameOf(type) : name;
    } else if (type == List.of().getClass() || type == List.of(1).getClass()) {
      return "java.util.List.of";
    } else if (type == Set.of().getClass() || type == Set.of(1).getClass()) {
      return "java.util.Set.of";
    } else if (type == Map.of().getClass() || type == Map.of(1, 1).getClass()) {
      return "java.util.Map.of";
    }
    for (Class<?> family : List.of(EnumSet.class, Path.class, Charset.class)) {
      if (family.isAssignableFrom(type)) {
        return family.getName();
      }
    }
    if (Buffer.class.isAssignableFrom(type)) {
      return BufferRecipes.familyOf(type).getName();
    }
    return Modifier.isPublic(type.getModifiers()) ? type.getName() : JdkWrappers.nameOf(type);
  }

  static @Nullable TypeHandler handlerFor(String name) {
    if (name.startsWith(BaseHandlers.PACKAGE)) {
      return BaseHandlers.handlerFor(name);
    }
    if (!name.startsWith("java.")) {
      return name.equals(LazyHandler.NAME) ? new LazyHandler() : null;
    }
    if (name.equals("java.util.ArrayList")) {
      return new ArrayListHandler();
    }
    CollectionKind kind = JdkCollections.kindNamed(name);
    if (kind != null) {
      return new CollectionHandler(kind, null);
    } else if (name.equals("java.util.Optional")) {
      return new OptionalHandler();
    }
    Recipe<?> recipe = JdkRecipes.recipeNamed(name);
    recipe = recipe != null ? recipe : BufferRecipes.recipeNamed(name);
    recipe = recipe != null ? recipe : JdkWrappers.recipeNamed(name);
    return recipe == null ? null : new RecipeHandler<>(name, recipe);
  }
}
