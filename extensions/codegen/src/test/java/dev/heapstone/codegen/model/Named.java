package dev.heapstone.codegen.model;

/** No entity by itself. */
public interface Named {
  String name();
}
