package dev.heapstone.codegen.model;

public interface Dog extends Animal, Named {
  Person owner();

  @Override
  Dog mother();

  @Override
  default String species() {
    return "dog";
  }
}
