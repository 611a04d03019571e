package dev.heapstone.storage.internal.salvage;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.internal.salvage.Loss.Kind;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/**
 * Copies records without their references to what is lost. Those become null in fields, arrays and
 * lazy collections, and their rows leave other collections and maps.
 */
final class Mender {
  /** The JDK's types with a handler that takes null for each part. */
  private static final Set<String> HOLDERS =
      Set.of("java.util.Optional", "java.util.concurrent.atomic.AtomicReference");

  private final LongPredicate survives;
  private final Consumer<Loss> losses;

  Mender(LongPredicate survives, Consumer<Loss> losses) {
    this.survives = survives;
    this.losses = losses;
  }

  static boolean hasSlots(TypeDefinition type) {
    return hasSlots(type.fields()) || hasSlots(type.columns());
  }

  private static boolean hasSlots(List<FieldDefinition> fields) {
    for (FieldDefinition field : fields) {
      if (field.kind() == FieldKind.REFERENCE) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether an entity could not be loaded with null in this place, as with a wrapper's collection,
   * a comparator, or a part of a serial form.
   */
  static boolean isVital(TypeDefinition type, Cells cell) {
    if (cell.row() != Cells.FIELD || !cell.field().owner().isEmpty()) {
      return type.isSerialForm();
    }
    return !type.columns().isEmpty()
        || (type.name().startsWith("java.") && !HOLDERS.contains(type.name()));
  }

  /** Writes what follows the type's number in a body. */
  void copy(long id, TypeDefinition type, ByteSource body, ByteSink out) {
    // The rows of a lazy collection's segment are counted in the segments above it.
    boolean dropsRows =
        !type.name().startsWith("[")
            && !type.name().startsWith(LazyArrayList.class.getPackageName());
    BitSet dropped = new BitSet();
    boolean changes = false;
    if (hasSlots(type)) {
      for (Cells cell = new Cells(type, id, body); cell.next(); ) {
        if (isLost(cell)) {
          boolean drops = dropsRows && cell.row() != Cells.FIELD;
          if (drops) {
            dropped.set(cell.row());
          }
          report(id, type, cell, drops);
          changes = true;
        }
      }
    }
    if (changes) {
      rewrite(id, type, body, dropped, out);
    } else {
      out.writeBytes(body.array(), body.position(), body.remaining());
    }
  }

  private boolean isLost(Cells cell) {
    return cell.needs() != 0 && !survives.test(cell.needs());
  }

  private void rewrite(
      long id, TypeDefinition type, ByteSource body, BitSet dropped, ByteSink out) {
    ByteSink columns = new ByteSink(64);
    Cells cell = new Cells(type, id, body);
    for (long last = id; cell.next(); ) {
      boolean isField = cell.row() == Cells.FIELD;
      last = cell.row() > 0 ? last : id;
      if (isField || !dropped.get(cell.row())) {
        ByteSink target = isField ? out : columns;
        if (isLost(cell)) {
          target.writeUnsigned(Head.NULL);
        } else if (cell.entity() == 0) {
          cell.copyTo(target);
        } else {
          target.writeUnsigned(Head.entity(cell.entity(), last));
          last = cell.entity();
        }
      }
    }
    if (!type.columns().isEmpty()) {
      out.writeUnsigned(cell.rows() - dropped.cardinality());
      out.writeBytes(columns.array(), 0, columns.size());
    }
  }

  private void report(long id, TypeDefinition type, Cells cell, boolean drops) {
    String place = cell.field().name() + (cell.row() == Cells.FIELD ? "" : "[" + cell.row() + "]");
    String was =
        cell.entity() == 0 ? "a constant of type " + -cell.needs() : "entity " + cell.entity();
    losses.accept(
        new Loss(
            Kind.CHANGED,
            id,
            "Entity %s (%s): %s was %s, and is %s."
                .formatted(id, type.name(), place, was, drops ? "left out" : "null now")));
  }
}
