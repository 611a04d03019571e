package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.collections.IntList;
import java.util.ArrayList;
import java.util.List;

/**
 * A depth-first walk, without recursion, that yields strongly connected components: a node on its
 * own, or all nodes of a cycle. Each comes after all that it refers to. This is the path-based
 * algorithm: a stack of open nodes, and a stack of the positions where a component may start.
 */
abstract class Walk {
  enum Kind {
    /** Along all references. */
    LOAD,
    /** Within a cycle, along references that do not pass through a plain object. */
    CONTENT,
    /** Within a cycle of those, along the references that creating a node needs. */
    CREATION
  }

  private final Kind kind;
  private final List<Node> open = new ArrayList<>();
  private final IntList starts = new IntList();

  // The path from the first node: the position of each step, and its next edge.
  private final IntList path = new IntList();
  private final IntList nextEdges = new IntList();

  Walk(Kind kind) {
    this.kind = kind;
  }

  /** The components among these nodes, along the edges of one kind. */
  static List<List<Node>> components(List<Node> nodes, Kind kind) {
    List<List<Node>> components = new ArrayList<>();
    Walk walk =
        new Walk(kind) {
          @Override
          void found(List<Node> component) {
            components.add(List.copyOf(component));
          }
        };
    for (Node node : nodes) {
      node.awaits = kind;
    }
    // What the load reached last tends to be what the others build on.
    for (int i = nodes.size() - 1; i >= 0; i--) {
      walk.from(nodes.get(i));
    }
    return components;
  }

  /** Called before a node's edges are read. */
  void enter(Node node) {}

  /** The list is valid only during the call. */
  abstract void found(List<Node> component);

  final void from(Node first) {
    follow(first);
    while (path.size() > 0) {
      Node node = open.get(path.last());
      int edge = nextEdges.removeLast();
      if (edge < (kind == Kind.CREATION ? node.needed : node.edges.length)) {
        nextEdges.add(edge + 1);
        follow(node.edges[edge]);
      } else if (path.removeLast() == starts.last()) {
        List<Node> component = open.subList(starts.removeLast(), open.size());
        found(component);
        component.clear();
      }
    }
  }

  private void follow(Node node) {
    if (node.awaits == kind) {
      node.awaits = null;
      enter(node);
      node.position = open.size();
      open.add(node);
      starts.add(node.position);
      path.add(node.position);
      nextEdges.add(0);
    } else if (node.position < open.size() && open.get(node.position) == node) {
      while (starts.last() > node.position) {
        starts.removeLast();
      }
    }
  }
}
