package dev.heapstone.persistence.internal.loading;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.OpenAdressingMiniSet;
import dev.heapstone.persistence.internal.registry.LooseParts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What constructors have kept in place of the entities that they were given. Changing and storing
 * such an object must have an effect, although no record refers to it.
 *
 * <p>A copy of the same class takes over the id. The original keeps it too, for whoever else refers
 * to it. Anything else that is new becomes one of the {@link LooseParts}.
 */
final class Copies {
  private final Loader loader;
  private final Nodes nodes;
  private final Map<Integer, List<Object>> byNode = new HashMap<>();

  /** The nodes whose instance may hold new objects of any class. */
  private final Set<Integer> owners = new HashSet<>();

  /** All that this load has created; kept only once there is a copy. */
  private @Nullable OpenAdressingMiniSet<Object> instances;

  Copies(Loader loader, Nodes nodes) {
    this.loader = loader;
    this.nodes = nodes;
  }

  void created(Object instance) {
    if (instances != null) {
      instances.add(instance);
    }
  }

  /** An owner's constructor has kept {@code copy} in place of a node's instance. */
  void add(int owner, int node, Object copy) {
    if (copy.getClass() != requireNonNull(nodes.instances.get(node)).getClass()) {
      owners.add(owner);
    } else if (!isEntity(copy)) {
      add(node, copy);
    }
  }

  void addOwner(int node) {
    owners.add(node);
  }

  /** Has a copy filled whenever the node's instance is. */
  void add(int node, Object copy) {
    byNode.computeIfAbsent(node, key -> new ArrayList<>(1)).add(copy);
  }

  /** A constructor that swaps its arguments, say, has made no copy. */
  boolean isEntity(Object object) {
    if (instances == null) {
      instances = OpenAdressingMiniSet.New();
      for (int node = 0; node < nodes.size; node++) {
        Object instance = nodes.instances.get(node);
        if (instance != null) {
          instances.add(instance);
        }
      }
    }
    return instances.contains(object) || loader.registry.find(object) != 0;
  }

  List<Object> of(int node) {
    return byNode.isEmpty() ? List.of() : byNode.getOrDefault(node, List.of());
  }

  /** Whether one of some objects is a part of an owner, or of the new objects that it holds. */
  boolean holdsAny(Object owner, Set<Object> wanted) {
    OpenAdressingMiniSet<Object> seen = OpenAdressingMiniSet.New();
    loader.dictionary.walkParts(owner, part -> seen.add(part) && !isEntity(part));
    return seen.containsSearched(wanted::contains);
  }

  /** Call this once the load's entities are registered. */
  void publish() {
    for (Map.Entry<Integer, List<Object>> copies : byNode.entrySet()) {
      for (Object copy : copies.getValue()) {
        loader.registry.register(nodes.ids[copies.getKey()], copy);
      }
    }
    for (List<Object> copies : byNode.values()) {
      copies.forEach(this::addLooseParts);
    }
    for (int owner : owners) {
      Object instance = nodes.instances.get(owner);
      if (instance != null) {
        addLooseParts(instance);
      }
    }
  }

  private void addLooseParts(Object owner) {
    loader.dictionary.walkParts(
        owner, part -> loader.registry.find(part) == 0 && loader.looseParts.add(part, owner));
  }
}
