package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.threads.Errand;

/**
 * Finds the cycle through one node of a large load: all that it reaches and that reaches it. Many
 * graphs are mostly one such cycle. A {@link Walk} through it would wait for main memory at each
 * step, while sweeps read the nodes in order, on a thread of their own.
 */
final class Sweeps {
  /** A graph that needs more sweeps has long chains, which a walk follows better. */
  private static final int MOST = 24;

  // The states of a node, in the order that it passes them.
  private static final byte UNREACHED = 0;
  private static final byte REACHED = 1;
  private static final byte UNDECIDED = 2;
  private static final byte OUTSIDE = 3;
  private static final byte INSIDE = 4;

  private final Nodes nodes;
  private final byte[] states;
  private final Errand errand;
  private boolean changed;
  private boolean found;

  Sweeps(Nodes nodes, int pivot) {
    this.nodes = nodes;
    states = new byte[nodes.size];
    errand = Errand.start(() -> find(pivot));
  }

  void await() {
    errand.join();
  }

  /** If the cycle was found, has a walk list it, after those {@code wanted} that it reaches. */
  void listCycle(IntList wanted, Walk walk) {
    if (!found) {
      return;
    }
    for (int i = 0; i < wanted.size(); i++) {
      int state = states[wanted.get(i)];
      if (state != UNREACHED && state != INSIDE) {
        walk.from(wanted.get(i));
      }
    }
    for (int node = 0; node < states.length; node++) {
      if (states[node] == INSIDE) {
        walk.add(node);
      }
    }
    walk.endComponent();
  }

  private void find(int pivot) {
    states[pivot] = REACHED;
    if (repeat(this::spread)) {
      states[pivot] = INSIDE;
      found = repeat(this::decide);
    }
  }

  /** Returns whether it has come to a sweep that changes nothing. */
  private boolean repeat(Runnable sweep) {
    changed = true;
    for (int count = 0; count < MOST && changed; count++) {
      changed = false;
      sweep.run();
    }
    return !changed;
  }

  private void spread() {
    for (int node = 0; node < states.length; node++) {
      if (states[node] == REACHED) {
        spreadFrom(node);
      }
    }
  }

  private void spreadFrom(int node) {
    changed = true;
    states[node] = UNDECIDED;
    for (int edge = nodes.firstEdge(node), end = nodes.edgeEnd(node); edge < end; edge++) {
      int referent = nodes.edges.get(edge);
      if (states[referent] == UNREACHED) {
        states[referent] = REACHED;
      }
    }
  }

  /** Backwards, as parts come after their owner. What stays undecided to the end is outside. */
  private void decide() {
    for (int node = states.length - 1; node >= 0; node--) {
      if (states[node] == UNDECIDED) {
        states[node] = decision(node);
      }
    }
  }

  private byte decision(int node) {
    byte decision = OUTSIDE;
    for (int edge = nodes.firstEdge(node), end = nodes.edgeEnd(node); edge < end; edge++) {
      byte state = states[nodes.edges.get(edge)];
      if (state == INSIDE) {
        changed = true;
        return INSIDE;
      }
      decision = state == UNDECIDED ? UNDECIDED : decision;
    }
    return decision;
  }
}
