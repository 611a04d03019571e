package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.collections.IntList;

/**
 * Builds, in the order of reading, all that needs no order: the entities whose referents only have
 * to exist, because no application code looks at them. In many graphs that is all of them.
 */
final class Shortcut {
  private final Nodes nodes;
  private final Builder builder;

  /** The nodes being created, each needed by the one before: for each, itself and its next edge. */
  private final IntList path = new IntList();

  private final IntList missing = new IntList();
  private final IntList given = new IntList();
  private int next;
  private IntList rest = new IntList();
  private boolean anyMissing;
  private boolean stopped;

  Shortcut(Nodes nodes, Builder builder) {
    this.nodes = nodes;
    this.builder = builder;
  }

  /**
   * Takes the {@link Scan#windows} that are new since the last call, and returns the nodes left.
   */
  IntList build(IntList windows) {
    rest = new IntList();
    for (; next < windows.size(); next += 2) {
      findMissing(windows.get(next), windows.get(next + 1));
      createMissing();
      fill(windows.get(next), windows.get(next + 1));
    }
    // Last, so that a load that fails has most likely not touched the application's instances.
    for (int i = 0; i < given.size(); i++) {
      if (rest.size() == 0 && !stopped) {
        builder.finish(given.get(i));
      } else {
        rest.add(given.get(i));
      }
    }
    given.truncate(0);
    return rest;
  }

  boolean isStopped() {
    return stopped;
  }

  /** Leaves the nodes alone from now on, as application code has asked for a nested load. */
  void stop() {
    stopped = true;
  }

  private void findMissing(int start, int end) {
    missing.truncate(0);
    for (int node = start; node < end; node++) {
      noteIfMissing(node);
      for (int edge = nodes.firstEdge(node); edge < nodes.edgeEnd(node); edge++) {
        noteIfMissing(nodes.edges.get(edge));
      }
    }
  }

  private void noteIfMissing(int node) {
    if (nodes.instances.get(node) == null) {
      missing.add(node);
    }
  }

  private void createMissing() {
    int taken = 0;
    anyMissing = false;
    while (!stopped && (path.size() > 0 || taken < missing.size())) {
      int needed = path.size() > 0 ? step() : missing.get(taken++);
      if (needed >= 0 && nodes.instances.get(needed) == null) {
        enter(needed);
      }
    }
  }

  private void enter(int node) {
    boolean inspectsFields =
        nodes.is(node, Nodes.INSPECTING) && nodes.neededEnd(node) > nodes.firstEdge(node);
    if (inspectsFields || nodes.is(node, Nodes.TRIED)) {
      // So all that wait for it stay missing too.
      path.truncate(0);
      anyMissing = true;
    } else {
      nodes.set(node, Nodes.TRIED);
      path.add(node);
      path.add(nodes.firstEdge(node));
    }
  }

  /** Returns the next node that the last on the path needs, or else creates that and returns -1. */
  private int step() {
    int top = path.size() - 2;
    int node = path.get(top);
    int edge = path.get(top + 1);
    if (edge < nodes.neededEnd(node)) {
      path.set(top + 1, edge + 1);
      return nodes.edges.get(edge);
    }
    path.truncate(top);
    Object instance = builder.make(node);
    // A nested load, asked for by the class's initialiser, may have made one.
    if (nodes.instances.get(node) == null) {
      nodes.instances.set(node, instance);
      nodes.set(node, Nodes.CREATED);
    }
    return -1;
  }

  private void fill(int start, int end) {
    for (int node = start; node < end; node++) {
      if (stopped || nodes.is(node, Nodes.INSPECTING) || (anyMissing && lacksInstances(node))) {
        rest.add(node);
      } else if (nodes.is(node, Nodes.GIVEN)) {
        given.add(node);
      } else {
        builder.finish(node);
      }
    }
  }

  private boolean lacksInstances(int node) {
    for (int edge = nodes.firstEdge(node); edge < nodes.edgeEnd(node); edge++) {
      if (nodes.instances.get(nodes.edges.get(edge)) == null) {
        return true;
      }
    }
    return nodes.instances.get(node) == null;
  }
}
