package dev.heapstone.codegen.model;

import dev.heapstone.base.entity.Entity;

public interface Box<T extends Comparable<T>> extends Entity {
  T content();

  long[] marks();

  boolean isNew();

  boolean isOpen();

  char getURL();
}
