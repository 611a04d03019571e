package dev.heapstone.storage.internal.csv;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.storage.internal.transfer.Origin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A field or a column of a type, as a column of its table.
 *
 * @param kind the one kind of value that it holds, or null
 * @param platformType its declared type if the JDK has that
 */
record Slot(
    String heading,
    String typeName,
    @Nullable ValueKind kind,
    @Nullable Class<?> platformType,
    boolean isPrimitive,
    boolean holdsBytes,
    boolean needsEntity) {
  static final String ID = "ObjectId";

  /** The place of an element in its collection. */
  static final String INDEX = "Index";

  /** The fields, and then the columns. No two have one heading. */
  static List<Slot> of(TypeDefinition type) {
    Set<String> taken = new HashSet<>(type.columns().isEmpty() ? List.of(ID) : List.of(ID, INDEX));
    type.columns().forEach(column -> taken.add(column.name()));
    List<Slot> slots = new ArrayList<>();
    for (int i = 0; i < type.fields().size(); i++) {
      FieldDefinition field = type.fields().get(i);
      slots.add(
          of(
              taken.add(type.label(i)) ? type.label(i) : field.owner() + "#" + field.name(),
              field,
              type.isSerialForm(),
              type));
    }
    for (FieldDefinition column : type.columns()) {
      slots.add(of(column.name(), column, column.kind() == FieldKind.BYTE, type));
    }
    return slots;
  }

  private static Slot of(
      String heading, FieldDefinition field, boolean holdsBytes, TypeDefinition owner) {
    ValueKind kind =
        switch (field.kind()) {
          case REFERENCE -> ValueKind.named(field.typeName());
          case CHAR -> ValueKind.CHARACTER;
          case INT -> ValueKind.INTEGER;
          default -> ValueKind.valueOf(field.kind().name());
        };
    return new Slot(
        heading,
        field.typeName(),
        kind,
        platformType(field.typeName()),
        field.kind() != FieldKind.REFERENCE || holdsBytes,
        holdsBytes,
        owner.name().equals(Lazy.class.getName()));
  }

  private static @Nullable Class<?> platformType(String name) {
    try {
      return name.startsWith("java.") ? Class.forName(name, false, null) : null;
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  /**
   * Whether it can hold a value or a constant, as far as that shows without the application's
   * classes.
   */
  boolean takes(Object cell) {
    if (isPrimitive) {
      return true;
    }
    if (needsEntity) {
      return false;
    }
    if (cell instanceof Content.Constant) {
      return platformType == null
          || platformType.isInterface()
          || platformType.isAssignableFrom(Enum.class);
    }
    return platformType != null && platformType.isInstance(cell);
  }

  /** The same for an entity. */
  boolean takes(TypeDefinition entity, Origin origin) {
    if (entity.name().equals(typeName) || typeName.equals(Object.class.getName())) {
      return true;
    }
    Class<?> platformEntity = platformType(entity.name());
    if (platformType != null) {
      return kind == null
          && (platformEntity == null
              || entity.isSerialForm()
              || platformType.isAssignableFrom(platformEntity)
              || platformEntity.isAssignableFrom(platformType));
    }
    if (typeName.startsWith("[")) {
      return typeName.length() > 2 && entity.name().startsWith("[");
    }
    // A subclass has the fields of its superclass.
    return platformEntity == null
        && (hasFieldOfType(entity)
            || entity.isSerialForm()
            || origin.definitions().values().stream().noneMatch(this::hasFieldOfType));
  }

  private boolean hasFieldOfType(TypeDefinition type) {
    return type.fields().stream().anyMatch(field -> field.owner().equals(typeName));
  }
}
