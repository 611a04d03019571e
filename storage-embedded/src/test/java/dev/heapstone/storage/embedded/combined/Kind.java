package dev.heapstone.storage.embedded.combined;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazyTreeMap;
import java.util.ArrayList;
import java.util.HashMap;

/** The kinds of object that the manual has different rules for. */
enum Kind {
  PLAIN(Classes.Plain.class),
  /** A plain class with an eager field. */
  EAGER(Classes.Eager.class),
  RECORD(Classes.Pair.class),
  /** A class with a handler. It holds one number. */
  HANDLED(Classes.Handled.class),
  ARRAY(Object[].class),
  /** An array of over 4 KiB, of which one number is used. */
  LARGE_ARRAY(int[].class),
  LIST(ArrayList.class),
  MAP(HashMap.class),
  /** A wrapper from {@code Collections} around another collection. */
  WRAPPER(Object.class),
  CONTAINER(Classes.Container.class),
  /** A linked node of the container class. */
  NODE(Classes.Container.Node.class),
  LAZY(Lazy.class),
  LAZY_LIST(LazyArrayList.class),
  LAZY_MAP(LazyHashMap.class),
  LAZY_SET(LazyHashSet.class),
  LAZY_TREE(LazyTreeMap.class);

  final Class<?> type;

  Kind(Class<?> type) {
    this.type = type;
  }

  boolean isPlainClass() {
    return this == PLAIN || this == EAGER || this == CONTAINER || this == NODE;
  }

  boolean isArray() {
    return this == ARRAY || this == LARGE_ARRAY;
  }

  boolean isCollection() {
    return this == LIST || this == MAP || this == WRAPPER || isLazyCollection();
  }

  boolean isLazyCollection() {
    return this == LAZY_LIST || this == LAZY_MAP || this == LAZY_SET || this == LAZY_TREE;
  }

  boolean isList() {
    return this == LIST || this == LAZY_LIST;
  }

  /** Whether reading an object of this kind can load others. */
  boolean loads() {
    return this == LAZY || isLazyCollection();
  }

  boolean canChange() {
    return this != RECORD && this != WRAPPER && this != LAZY;
  }
}
