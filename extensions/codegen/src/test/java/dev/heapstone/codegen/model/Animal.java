package dev.heapstone.codegen.model;

import dev.heapstone.base.entity.Entity;

public interface Animal extends Entity {
  String species();

  int legs();

  Animal mother();
}
