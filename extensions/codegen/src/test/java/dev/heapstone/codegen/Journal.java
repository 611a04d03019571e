package dev.heapstone.codegen;

import dev.heapstone.base.entity.Entity;
import dev.heapstone.base.entity.EntityLogger;
import java.util.List;

/** Notes what it is told, and fails where it is asked to. */
final class Journal implements EntityLogger {
  private final String name;
  private final List<String> lines;
  String failsAt = "nothing";

  Journal(String name, List<String> lines) {
    this.name = name;
    this.lines = lines;
  }

  private void note(String event, Entity data) {
    lines.add(name + " " + event + " " + ((dev.heapstone.codegen.model.Named) data).name());
    if (event.equals(failsAt)) {
      throw new ArithmeticException(name);
    }
  }

  @Override
  public void entityCreated(Entity identity, Entity data) {
    note("created", data);
  }

  @Override
  public void afterRead(Entity identity, Entity data) {
    note("read", data);
  }

  @Override
  public void beforeUpdate(Entity identity, Entity data) {
    note("before", data);
  }

  @Override
  public void afterUpdate(Entity identity, Entity data, boolean successful) {
    note(successful ? "after" : "failed", data);
  }
}
