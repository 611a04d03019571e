package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns the instances of one type into records and back. Loading has two steps, {@link #create} and
 * {@link #fill}, so that cycles can be closed. Each reads the record from its start, and may be
 * repeated.
 */
public abstract class TypeHandler {
  /** What an instance needs before it can exist, which decides the order of loading. */
  public enum Shape {
    /** Created from nothing. Filling it runs no application code. */
    OBJECT,
    /** Created from its fields, such as a comparator, and filled with its columns. */
    CONTAINER,
    /** Created from its whole record, and never filled. */
    IMMUTABLE
  }

  private final TypeDefinition definition;
  private final Shape shape;

  TypeHandler(TypeDefinition definition, Shape shape) {
    this.definition = definition;
    this.shape = shape;
  }

  public final TypeDefinition definition() {
    return definition;
  }

  public final Shape shape() {
    return shape;
  }

  public abstract void write(Object instance, RecordWriter out) throws ReflectiveOperationException;

  /** What an instance holds: its fields, boxed, and then its columns of references. */
  public List<@Nullable Object> parts(Object instance) {
    return List.of();
  }

  public abstract Object create(RecordReader in) throws ReflectiveOperationException;

  /** Replaces an instance's content, unless its shape is immutable. */
  public void fill(Object instance, RecordReader in) throws ReflectiveOperationException {}

  /** Whether the entities that a record refers to are loaded with it. */
  public boolean loadsReferents() {
    return true;
  }

  /** For a container: how many of its first fields it is created from. */
  public int neededFields() {
    return 0;
  }

  /** The parts that must exist before an instance can. */
  public List<@Nullable Object> neededParts(Object instance) {
    return shape == Shape.IMMUTABLE
        ? parts(instance)
        : neededFields() == 0 ? List.of() : parts(instance).subList(0, neededFields());
  }

  /** Whether building an instance lets application code look at its parts. */
  public boolean readsParts() {
    return false;
  }

  /**
   * Whether instances can change, although they are created from their whole record and never
   * filled.
   */
  public boolean isRebuilt() {
    return false;
  }

  /** Whether an instance may copy its parts in a way that does not show if they were incomplete. */
  public boolean hidesContent() {
    return isRebuilt();
  }

  /** Whether an instance's monitor guards the collection that it wraps. */
  public boolean guardsParts() {
    return false;
  }

  /** Whether members are placed by hash or order, which depends on their state. */
  public boolean placesMembers() {
    return false;
  }

  /** If {@link #placesMembers}: whether the instance finds each member that its record lists. */
  public boolean findsMembers(Object instance, RecordReader in) {
    return true;
  }

  /**
   * If {@link #placesMembers}: makes an instance find the members that have changed since they were
   * added.
   */
  public void placeMembersAgain(Object instance) {}

  /**
   * The step from an instance to one of its referents, for a path: {@code .name} or {@code [3]}.
   */
  public String stepTo(Object referent, Object instance) {
    return ".get()";
  }

  /** The objects that an instance leads to, and for each the step of a path. */
  public record Steps(List<@Nullable Object> parts, IntFunction<String> step) {}

  /** All steps at once, as they are now. */
  public Steps steps(Object instance) {
    List<@Nullable Object> parts = parts(instance);
    int fields = definition.fields().size();
    int rows = (parts.size() - fields) / Math.max(1, definition.columns().size());
    return new Steps(
        parts,
        part -> {
          int row = part - fields;
          if (definition.isSerialForm()) {
            return ".(serial form)";
          } else if (row < 0) {
            return "." + definition.fields().get(part).name();
          } else if (row < rows) {
            return (definition.columns().size() == 1 ? "[" : ".keys[") + row + "]";
          }
          return Rows.stepToValue(parts.get(part - rows), row - rows);
        });
  }

  /** Whether the names of the stored fields mean anything to the application. */
  public boolean showsFields() {
    return !definition.isSerialForm();
  }

  /** For a copy, which is to keep no link to the store that it was loaded from. */
  public void leaveStorage(Object instance) {}

  /** Whether anything in an instance can change, leaving aside the entities that it refers to. */
  public boolean canChange() {
    return shape != Shape.IMMUTABLE || isRebuilt();
  }

  /** Whether an instance's rows have an order that the application has given them. */
  public boolean keepsOrder(Object instance) {
    return true;
  }
}
