package dev.heapstone.storage.embedded.combined;

import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.storage.embedded.EmbeddedStorageFoundation;
import dev.heapstone.storage.embedded.combined.Fault.Source;
import java.util.Collections;
import java.util.Iterator;

/** The application's classes. Wherever the engine calls their code, a {@link Fault} can strike. */
final class Classes {
  private Classes() {}

  /** Is also used as a key, by its identity. */
  static final class Plain {
    final int number;
    Object a;
    Object b;
    Object c;

    Plain(int number) {
      this.number = number;
    }
  }

  static final class Eager {
    Object eager;
    Object other;
  }

  record Pair(Object first, Object second) {
    Pair {
      Fault.mayStrike(Source.RECORD_CONSTRUCTOR);
    }
  }

  static final class Handled {
    Object amount;
  }

  static final class Container implements Iterable<Object> {
    static final class Node {
      Node next;
      Object value;
    }

    Object left;
    Object right;

    @Override
    public Iterator<Object> iterator() {
      return Collections.emptyIterator();
    }
  }

  /** A key that is placed by its components. */
  record Label(int number) {
    Label {
      Fault.mayStrike(Source.RECORD_CONSTRUCTOR);
    }
  }

  /** A key that is placed by its own code, with many collisions. */
  static final class CustomKey implements Comparable<CustomKey> {
    final int number;

    CustomKey(int number) {
      this.number = number;
    }

    @Override
    public boolean equals(Object other) {
      Fault.mayStrike(Source.KEY);
      return other instanceof CustomKey key && number == key.number;
    }

    @Override
    public int hashCode() {
      Fault.mayStrike(Source.KEY);
      return number % 5;
    }

    @Override
    public int compareTo(CustomKey other) {
      Fault.mayStrike(Source.KEY);
      return Integer.compare(number, other.number);
    }

    @Override
    public String toString() {
      return "CustomKey[" + number + "]";
    }
  }

  /** Registers the handler and the eager field. */
  static EmbeddedStorageFoundation register(EmbeddedStorageFoundation foundation) {
    foundation
        .getConnectionFoundation()
        .setReferenceFieldEagerEvaluator((type, field) -> field.getName().equals("eager"));
    return foundation.registerTypeHandler(
        PersistenceTypeHandler.For(Handled.class)
            .field("amount", Object.class, handled -> inHandler(handled.amount))
            .fill(
                Handled::new,
                (handled, fields) -> handled.amount = inHandler(fields.<Object>get("amount"))));
  }

  private static Object inHandler(Object value) {
    Fault.mayStrike(Source.HANDLER);
    return value;
  }
}
