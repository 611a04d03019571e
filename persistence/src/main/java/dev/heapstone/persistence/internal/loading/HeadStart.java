package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.threads.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * For a large load: while another thread finds the order for building, this one builds what needs
 * no order. Plain objects, lists and arrays run no application code when they are filled, so their
 * referents only have to exist.
 */
final class HeadStart {
  /** Below this many nodes, a thread costs more than it saves. */
  static final int WORTHWHILE = 1 << 15;

  private final Nodes nodes;
  private final Builder builder;
  private final CompletableFuture<Boolean> ordered = new CompletableFuture<>();
  private boolean stopped;

  HeadStart(Nodes nodes, Builder builder) {
    this.nodes = nodes;
    this.builder = builder;
  }

  /** Returns when {@code order}, which may use only the nodes' edges and marks, has ended. */
  void runBeside(Runnable order) {
    Thread thread = new Thread(() -> attempt(order), "heapstone-load");
    thread.start();
    try {
      createAll();
      fillAll();
    } finally {
      Threads.join(thread);
    }
    stop();
  }

  private void attempt(Runnable order) {
    try {
      order.run();
      ordered.complete(true);
    } catch (RuntimeException | Error e) {
      ordered.completeExceptionally(e);
    }
  }

  /** Leaves the nodes alone from now on. A class's initialiser can ask for a nested load. */
  void stop() {
    stopped = true;
    try {
      ordered.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e;
    }
  }

  private void createAll() {
    for (int node = 0; node < nodes.size && !stopped; node++) {
      if (nodes.instances[node] == null && !nodes.isLate(node)) {
        Object instance = builder.make(node);
        if (nodes.instances[node] == null) {
          nodes.instances[node] = instance;
        }
      }
    }
  }

  private void fillAll() {
    for (int node = 0; node < nodes.size && !stopped; node++) {
      if (canFill(node)) {
        builder.fillForGood(node);
      }
    }
  }

  private boolean canFill(int node) {
    if (!nodes.hasRecord(node)
        || nodes.instances[node] == null
        || nodes.handler(node).placesMembers()) {
      return false;
    }
    for (int edge = nodes.firstEdges[node]; edge < nodes.firstEdges[node + 1]; edge++) {
      if (nodes.instances[nodes.edges.get(edge)] == null) {
        return false;
      }
    }
    return true;
  }
}
