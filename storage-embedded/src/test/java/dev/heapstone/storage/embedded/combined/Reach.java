package dev.heapstone.storage.embedded.combined;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;

/**
 * The things that a call reaches from its arguments, by the rules under "Storing" in the manual.
 * Each argument adds to the result and takes nothing away, so storing more never writes less.
 */
final class Reach {
  /** Whether the parts of an object are those that the manual promises, or all that it allows. */
  enum Parts {
    PROMISED,
    ALLOWED
  }

  /** Decides about a reference. It is told whether that leads to a part of its owner. */
  interface Rule {
    boolean follows(Thing owner, Thing target, boolean isPart);
  }

  private record Visit(Thing thing, boolean inContainer) {}

  private final Function<Thing, State> states;
  private final Parts parts;
  private final Rule rule;
  private final Set<Visit> visits = new HashSet<>();
  private final Set<Thing> reached = new LinkedHashSet<>();

  private Reach(Function<Thing, State> states, Parts parts, Rule rule) {
    this.states = states;
    this.parts = parts;
    this.rule = rule;
  }

  static Set<Thing> from(
      Collection<Thing> arguments, Function<Thing, State> states, Parts parts, Rule rule) {
    Reach reach = new Reach(states, parts, rule);
    arguments.forEach(thing -> reach.visit(thing, false));
    return reach.reached;
  }

  static Set<Thing> all(Collection<Thing> starts, Function<Thing, State> states) {
    return from(starts, states, Parts.PROMISED, (owner, target, isPart) -> true);
  }

  static Set<Thing> withParts(Thing start, Function<Thing, State> states, Parts parts) {
    return from(Set.of(start), states, parts, (owner, target, isPart) -> isPart);
  }

  private void visit(Thing owner, boolean inContainer) {
    if (!visits.add(new Visit(owner, inContainer))) {
      return;
    }
    reached.add(owner);
    State state = states.apply(owner);
    for (Thing target : state.things()) {
      boolean isPart =
          target.equals(state.cells().get("eager"))
              || isPromised(owner.kind(), target.kind(), inContainer)
              || (parts == Parts.ALLOWED && isAllowed(owner.kind(), target.kind(), inContainer));
      if (rule.follows(owner, target, isPart)) {
        visit(target, isPart && (inContainer || owner.kind() == Kind.CONTAINER));
      }
    }
  }

  /** "These are written with their owner even if they were stored before." */
  private static boolean isPromised(Kind owner, Kind target, boolean inContainer) {
    return switch (owner) {
      case PLAIN, EAGER, RECORD, ARRAY -> target.isArray();
      case WRAPPER -> true;
      case CONTAINER -> isStructure(target);
      case NODE -> target.isArray() || (inContainer && target == Kind.NODE);
      case LIST, MAP -> inContainer && target.isCollection();
      default -> false;
    };
  }

  /** The manual does not say where exactly the inside of a container ends. */
  private static boolean isAllowed(Kind owner, Kind target, boolean inContainer) {
    return (inContainer && isStructure(target)) || (owner == Kind.NODE && target == Kind.NODE);
  }

  private static boolean isStructure(Kind kind) {
    return kind.isArray() || kind.isCollection() || kind == Kind.CONTAINER || kind == Kind.NODE;
  }
}
