package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.collections.IntList;

/**
 * A depth-first walk, without recursion, that lists strongly connected components: a node on its
 * own, or all nodes of a cycle. Each comes after all that it refers to. This is the path-based
 * algorithm: a stack of open nodes, and a stack of the positions where a component may start.
 *
 * <p>A node's mark is its position on the stack while it is open. Otherwise it is negative, and a
 * walk enters the nodes whose mark is above the one that it leaves behind.
 */
final class Walk {
  /** The mark of a node that is built or being built. No walk enters it. */
  static final int TAKEN = Integer.MIN_VALUE;

  /** The mark of a node that any walk enters. */
  static final int WAITING = -1;

  /** The components, one after the other. */
  final IntList order = new IntList();

  /** Where each component ends in the order. */
  final IntList ends = new IntList();

  private final Nodes nodes;
  private final boolean onlyNeeded;
  private final int leaves;
  private final IntList open = new IntList();
  private final IntList starts = new IntList();

  /** The path from the first node: for each step its position, next edge and end of edges. */
  private final IntList path = new IntList();

  /**
   * A walk that has listed nothing yet.
   *
   * @param onlyNeeded whether to follow just the references that creating a node needs
   * @param leaves the mark for the nodes that it lists
   */
  Walk(Nodes nodes, boolean onlyNeeded, int leaves) {
    this.nodes = nodes;
    this.onlyNeeded = onlyNeeded;
    this.leaves = leaves;
  }

  /**
   * Lists the components among a range of taken nodes, all of whose referents are taken or done.
   */
  void among(IntList members, int start, int end) {
    reserve(end - start);
    for (int i = start; i < end; i++) {
      nodes.setMark(members.get(i), WAITING);
    }
    // What the load reached last tends to be what the others build on.
    for (int i = end - 1; i >= start; i--) {
      from(members.get(i));
    }
  }

  /** Makes room for listing this many nodes. */
  void reserve(int count) {
    order.reserve(count);
    ends.reserve(count);
  }

  void from(int first) {
    if (nodes.mark(first) > leaves) {
      enter(first);
      while (path.size() > 0) {
        step();
      }
    }
  }

  /** Lists a node as part of the next component. */
  void add(int node) {
    nodes.setMark(node, leaves);
    order.add(node);
  }

  void endComponent() {
    ends.add(order.size());
  }

  /** Where a component starts in the order. */
  int start(int component) {
    return component == 0 ? 0 : ends.get(component - 1);
  }

  /** Goes down the first edge that leads somewhere new, or else back. */
  private void step() {
    int top = path.size() - 3;

    for (int edge = path.get(top + 1), end = path.get(top + 2); edge < end; edge++) {
      int referent = nodes.edges.get(edge);
      int mark = nodes.mark(referent);
      if (mark >= 0) {
        while (starts.last() > mark) {
          starts.removeLast();
        }
      } else if (mark > leaves) {
        path.set(top + 1, edge + 1);
        enter(referent);
        return;
      }
    }
    if (path.get(top) == starts.last()) {
      close(starts.removeLast());
    }
    path.truncate(top);
  }

  private void enter(int node) {
    int position = open.size();
    nodes.setMark(node, position);
    open.add(node);
    starts.add(position);
    path.add(position);
    path.add(nodes.firstEdge(node));
    path.add(onlyNeeded ? nodes.neededEnd(node) : nodes.edgeEnd(node));
  }

  private void close(int start) {
    for (int i = start; i < open.size(); i++) {
      add(open.get(i));
    }
    endComponent();
    open.truncate(start);
  }
}
