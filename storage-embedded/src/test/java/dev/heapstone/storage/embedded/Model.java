package dev.heapstone.storage.embedded;

import dev.heapstone.persistence.Lazy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a storage of {@link Node}s holds after some commit. Immutable. */
record Model(Map<Integer, Stored> nodes) {
  static final int ROOT = 1;
  static final Model EMPTY = new Model(Map.of());

  static final class Node {
    final int name;
    int value;
    byte[] ballast;
    Node left;
    Node right;
    Lazy<Node> child;
    int childName;

    Node(int name) {
      this.name = name;
    }

    /** Those in memory. */
    List<Node> referents() {
      return Stream.of(left, right, Lazy.peek(child)).filter(Objects::nonNull).toList();
    }

    Content content() {
      return new Content(
          value,
          Arrays.hashCode(ballast),
          left == null ? 0 : left.name,
          right == null ? 0 : right.name,
          childName);
    }
  }

  record Content(int value, int ballast, int left, int right, int child) {}

  /** A record never replaces one with a later stamp. */
  record Stored(Content content, int stamp) {}

  /** The nodes that storing one writes. */
  List<Node> writtenWith(Node node) {
    List<Node> written = new ArrayList<>(List.of(node));
    for (int next = 0; next < written.size(); next++) {
      for (Node referent : written.get(next).referents()) {
        if (!nodes.containsKey(referent.name) && !written.contains(referent)) {
          written.add(referent);
        }
      }
    }
    return written;
  }

  Model with(Map<Integer, Stored> records) {
    Map<Integer, Stored> after = new HashMap<>(nodes);
    records.forEach(
        (name, record) ->
            after.merge(name, record, (old, next) -> old.stamp() > next.stamp() ? old : next));
    return new Model(after);
  }

  /** What the root reaches. */
  Map<Integer, Content> graph() {
    Map<Integer, Content> graph = new TreeMap<>();
    Deque<Integer> names = new ArrayDeque<>(nodes.isEmpty() ? List.of() : List.of(ROOT));
    while (!names.isEmpty()) {
      int name = names.remove();
      if (name != 0 && !graph.containsKey(name)) {
        Content content = nodes.get(name).content();
        graph.put(name, content);
        names.addAll(List.of(content.left(), content.right(), content.child()));
      }
    }
    return graph;
  }

  /** Loads all that a root reaches. */
  static Model of(Node root) {
    Map<Integer, Node> seen = new HashMap<>();
    Map<Integer, Stored> nodes = new HashMap<>();
    Deque<Node> queue = new ArrayDeque<>(root == null ? List.of() : List.of(root));
    while (!queue.isEmpty()) {
      Node node = queue.remove();
      Node before = seen.put(node.name, node);
      Node child = Lazy.get(node.child);
      if ((before != null && before != node)
          || node.childName != (child == null ? 0 : child.name)) {
        throw new AssertionError("Node " + node.name + " is there twice, or has the wrong child");
      } else if (before == null) {
        nodes.put(node.name, new Stored(node.content(), 0));
        queue.addAll(node.referents());
      }
    }
    return new Model(nodes);
  }

  /** This must have the graph of one of the others. */
  void checkIsOneOf(List<Model> allowed) {
    Map<Integer, Content> graph = graph();
    if (allowed.stream().map(Model::graph).noneMatch(graph::equals)) {
      throw new AssertionError(
          "The storage has "
              + graph
              + ", and may have "
              + allowed.stream().map(Model::graph).toList());
    }
  }
}
