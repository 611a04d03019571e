package dev.heapstone.codegen.model;

import dev.heapstone.base.entity.Entity;
import java.util.List;

public interface Person extends Entity, Named, Partnered<Person>, Comparable<Person> {
  int getAge();

  List<Animal> pets();

  @Override
  default int compareTo(Person other) {
    return name().compareTo(other.name());
  }
}
