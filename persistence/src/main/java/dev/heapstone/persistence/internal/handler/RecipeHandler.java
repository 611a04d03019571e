package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.recipes.Recipe;
import dev.heapstone.persistence.internal.recipes.Recipe.Nature;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows a {@link Recipe}: one of the application's, or a built-in one. */
final class RecipeHandler<T> extends TypeHandler {
  private final Recipe<T> recipe;
  private final Nature nature;
  private final List<String> names;
  private final Slot slot;

  RecipeHandler(String name, Recipe<T> recipe) {
    super(
        TypeDefinition.ofFields(
            name,
            recipe.parts().stream()
                .map(part -> FieldDefinition.builtIn(part.name(), part.type()))
                .toList()),
        recipe.filler() == null ? Shape.IMMUTABLE : Shape.CONTAINER);
    this.recipe = recipe;
    nature = recipe.nature();
    names = recipe.parts().stream().map(Recipe.Part::name).toList();
    slot =
        new Slot(
            switch (nature) {
              case PLAIN -> Slot.Follows.NOTHING;
              case UNKNOWN -> Slot.Follows.NESTED_CONTAINERS;
              case WRAPPER, SYNCHRONIZED_WRAPPER -> Slot.Follows.WRAPPED;
            },
            false);
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    List<@Nullable Object> values = new ArrayList<>(names.size());
    for (Recipe.Part<T> part : recipe.parts()) {
      values.add(part.getter().apply(recipe.type().cast(instance)));
    }
    return values;
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    out.writeFields(definition(), parts(instance), slot);
  }

  @Override
  public Object create(RecordReader in) {
    if (recipe.filler() != null) {
      return requireNonNull(recipe.factory().apply(Fields.NONE), "its handler made null");
    }
    T instance =
        requireNonNull(
            recipe.factory().apply(new Fields(names, read(in))), "its handler made null");
    noteCopies(instance, in);
    return instance;
  }

  @Override
  public void fill(Object instance, RecordReader in) {
    if (recipe.filler() != null) {
      List<@Nullable Object> stored = read(in);
      T filled = recipe.type().cast(instance);
      Consumer<List<@Nullable Object>> filler =
          values -> requireNonNull(recipe.filler()).accept(filled, new Fields(names, values));
      if (nature == Nature.UNKNOWN && in.fillsExisting()) {
        new Refill(
                stored,
                (field, part) -> holds(filled, field, part),
                field -> recipe.parts().get(field).type())
            .run(filler, in.entities().lazyOwner());
      } else {
        filler.accept(stored);
      }
      noteCopies(instance, in);
    }
  }

  private boolean holds(T instance, int field, @Nullable Object part) {
    try {
      return recipe.parts().get(field).getter().apply(instance) == part;
    } catch (RuntimeException e) {
      // A new root need not answer.
      return false;
    }
  }

  private List<@Nullable Object> read(RecordReader in) {
    List<@Nullable Object> values = new ArrayList<>(names.size());
    for (int i = 0; i < names.size(); i++) {
      values.add(in.readBoxed(definition().fields().get(i).kind()));
      Fields.checkType(
          definition().name(), names.get(i), recipe.parts().get(i).type(), values.get(i));
    }
    return values;
  }

  private void noteCopies(Object instance, RecordReader in) {
    if (nature != Nature.UNKNOWN || in.entitiesRead() == 0) {
      return;
    }
    List<@Nullable Object> kept = parts(instance);
    List<@Nullable Object> again = parts(instance);
    in.rewind();
    for (int i = 0; i < names.size(); i++) {
      Object part = kept.get(i);
      // A getter that makes a new object each time has kept nothing.
      if (in.skipField(definition().fields().get(i).kind()) != 0
          && part != null
          && part == again.get(i)) {
        in.kept(part);
      }
    }
  }

  @Override
  public int neededFields() {
    return recipe.filler() == null ? names.size() : 0;
  }

  @Override
  public boolean readsParts() {
    return nature == Nature.UNKNOWN;
  }

  @Override
  public boolean hidesContent() {
    return nature == Nature.UNKNOWN;
  }

  @Override
  public boolean isRebuilt() {
    return nature == Nature.UNKNOWN && recipe.filler() == null;
  }

  @Override
  public boolean guardsParts() {
    return nature == Nature.SYNCHRONIZED_WRAPPER;
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    int part = Rows.indexOf(referent, parts(instance).toArray());
    return "." + (part >= 0 || names.size() == 1 ? names.get(Math.max(part, 0)) : "?");
  }

  /** A wrapper can hold what is seen only as a copy, such as an {@code EnumSet}. */
  @Override
  public boolean canChange() {
    return nature != Nature.PLAIN || recipe.filler() != null;
  }
}
