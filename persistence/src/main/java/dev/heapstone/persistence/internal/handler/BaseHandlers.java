package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.ArrayAccessor;
import dev.heapstone.base.BulkList;
import dev.heapstone.base.Equalator;
import dev.heapstone.base.OpenAdressingMiniSet;
import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.base.internal.views.ConstList;
import dev.heapstone.base.internal.views.ConstSet;
import dev.heapstone.base.internal.views.Identity;
import dev.heapstone.base.internal.views.ListRange;
import dev.heapstone.base.internal.views.ListView;
import dev.heapstone.base.internal.views.OldList;
import dev.heapstone.base.internal.views.OldSet;
import dev.heapstone.base.internal.views.SetView;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.recipes.Recipe;
import java.lang.reflect.Field;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The handlers for the base module. Its internal classes go by the method that makes them. */
final class BaseHandlers {
  static final String PACKAGE = "dev.heapstone.base.";

  private static final String LIST_VIEW = PACKAGE + "XSequence.view";
  private static final String LIST_RANGE = PACKAGE + "XSettingList.range";
  private static final String CONST_LIST = PACKAGE + "XSequence.immure";
  private static final String OLD_LIST = PACKAGE + "XSequence.old";
  private static final String SET_VIEW = PACKAGE + "OpenAdressingMiniSet.view";
  private static final String CONST_SET = PACKAGE + "OpenAdressingMiniSet.immure";
  private static final String OLD_SET = PACKAGE + "OpenAdressingMiniSet.old";
  private static final String IDENTITY = PACKAGE + "Equalator.identity";
  private static final String SOURCE = "collection";

  private static final Map<Class<?>, String> NAMES =
      Map.of(
          ListView.class, LIST_VIEW,
          ListRange.class, LIST_RANGE,
          ConstList.class, CONST_LIST,
          OldList.class, OLD_LIST,
          SetView.class, SET_VIEW,
          ConstSet.class, CONST_SET,
          OldSet.class, OLD_SET,
          Identity.class, IDENTITY);

  private BaseHandlers() {}

  /** Throws a {@link Refusal} for an iterator. */
  static String nameOf(Class<?> type) {
    if (Iterator.class.isAssignableFrom(type)) {
      throw new Refusal(
          type,
          "It is an iterator. Store its collection and a position, or mark the field transient.");
    }
    return NAMES.getOrDefault(type, type.getName());
  }

  /**
   * An entity's history takes its context along, so that no stored version is ahead of the counter.
   */
  static boolean isEager(Field field) {
    return field.getDeclaringClass().getName().startsWith(PACKAGE)
        && field.getType() == EntityVersionContext.class;
  }

  static @Nullable TypeHandler handlerFor(String name) {
    return switch (name) {
      case PACKAGE + "BulkList" -> new XCollectionHandler(name, BulkList::New);
      case PACKAGE + "OpenAdressingMiniSet" ->
          new XCollectionHandler(name, OpenAdressingMiniSet::New);
      case IDENTITY -> new ConstantHandler(name, Equalator.identity());
      default -> {
        PersistenceTypeHandler<Object> wrapper = wrapperNamed(name);
        yield wrapper == null
            ? null
            : new RecipeHandler<>(name, Recipe.of(wrapper, Recipe.Nature.WRAPPER));
      }
    };
  }

  private static @Nullable PersistenceTypeHandler<Object> wrapperNamed(String name) {
    return switch (name) {
      case PACKAGE + "ArrayAccessor" ->
          PersistenceTypeHandler.For(Object.class)
              .field("array", Object.class, list -> accessor(list).getArray())
              .fill(
                  ArrayAccessor::new,
                  (list, stored) -> accessor(list).setArray(stored.get("array")));
      case LIST_VIEW ->
          window(
              stored ->
                  new ListView<>(
                      stored.get(SOURCE), stored.<Long>get("from"), stored.<Long>get("to")));
      case LIST_RANGE ->
          window(
              stored ->
                  new ListRange<>(
                      stored.get(SOURCE), stored.<Long>get("from"), stored.<Long>get("to")));
      case CONST_LIST ->
          around(list -> ((ConstList<?>) list).source)
              .create(stored -> new ConstList<>(stored.get(SOURCE)));
      case OLD_LIST ->
          around(list -> ((OldList<?>) list).source)
              .create(stored -> new OldList<>(stored.get(SOURCE)));
      case SET_VIEW ->
          around(set -> ((SetView<?>) set).source)
              .create(stored -> new SetView<>(stored.get(SOURCE)));
      case CONST_SET ->
          around(set -> ((ConstSet<?>) set).source)
              .create(stored -> new ConstSet<>(stored.get(SOURCE)));
      case OLD_SET ->
          around(set -> ((OldSet<?>) set).source)
              .create(stored -> new OldSet<>(stored.get(SOURCE)));
      default -> null;
    };
  }

  @SuppressWarnings("unchecked") // element types are erased
  private static ArrayAccessor<Object> accessor(Object list) {
    return (ArrayAccessor<Object>) list;
  }

  private static PersistenceTypeHandler.Builder<Object> around(Function<Object, Object> source) {
    return PersistenceTypeHandler.For(Object.class).field(SOURCE, Object.class, source);
  }

  private static PersistenceTypeHandler<Object> window(Function<StoredFields, Object> factory) {
    return around(view -> ((ListView<?>) view).source)
        .field("from", long.class, view -> ((ListView<?>) view).from)
        .field("to", long.class, view -> ((ListView<?>) view).to)
        .create(factory);
  }
}
