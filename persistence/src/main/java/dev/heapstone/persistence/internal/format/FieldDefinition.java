package dev.heapstone.persistence.internal.format;

import java.lang.reflect.Field;

/**
 * A field or a column as stored.
 *
 * @param owner the declaring class, which tells a hidden field from the one that hides it; empty
 *     for the fields of built-in types
 * @param kind follows from the type name
 */
public record FieldDefinition(String owner, String name, String typeName, FieldKind kind) {
  public FieldDefinition(String owner, String name, String typeName) {
    this(owner, name, typeName, FieldKind.of(typeName));
  }

  public static FieldDefinition of(Field field) {
    return new FieldDefinition(
        field.getDeclaringClass().getName(), field.getName(), field.getType().getName());
  }

  public static FieldDefinition builtIn(String name, Class<?> type) {
    return new FieldDefinition("", name, type.getName());
  }

  @Override
  public String toString() {
    return typeName + " " + name;
  }
}
