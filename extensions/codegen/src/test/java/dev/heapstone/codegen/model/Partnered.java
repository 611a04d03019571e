package dev.heapstone.codegen.model;

/** No entity by itself. */
public interface Partnered<P> {
  P partner();
}
