package dev.heapstone.storage.embedded.combined;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import dev.heapstone.storage.embedded.SimulatedMachine;
import dev.heapstone.storage.embedded.combined.Fault.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One random program. Each step is an {@link Operation}, done to both the storage and the {@link
 * Oracle}. The objects in memory are compared after each step, and the disk after each commit.
 */
final class Program {
  private static final int STEPS = 120;

  final Random random;
  final Oracle oracle = new Oracle();
  final Instances instances = new Instances();
  final Comparison memory = new Comparison(instances, oracle::meet, false);
  final List<OpenStorer> storers = new ArrayList<>();
  final List<Transfers.Export> exports = new ArrayList<>();
  final Calls calls = new Calls(this);
  final Picker pick = new Picker(this);
  final Generator generator;
  SimulatedMachine machine;
  Path folder = Path.of("/device/storage");
  EmbeddedStorageManager storage;
  Thing root;

  private final long seed;
  private final Consumer<Enum<?>> tally;
  private final List<String> lines = new ArrayList<>();

  private Map<Thing, State> lastCompared = Map.of();

  Program(long seed, Consumer<Enum<?>> tally) {
    this.seed = seed;
    this.tally = tally;
    // Neighbouring seeds would begin with almost the same numbers.
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    generator = new Generator(this);
    machine = new SimulatedMachine(seed);
  }

  void run() {
    try {
      begin();
      List<Operation> operations = new ArrayList<>();
      for (Operation operation : someOf(Operation.values())) {
        operations.addAll(Collections.nCopies(operation.weight, operation));
      }
      boolean hasFaults = !oneIn(3);
      for (int i = 0; i < STEPS; i++) {
        step(oneOf(oneIn(3) ? Operation.IN_EVERY_PROGRAM : operations), hasFaults && oneIn(3));
      }
      end();
    } catch (RuntimeException | Error e) {
      throw new AssertionError(
          String.join("\n", lines) + "\nThis program failed. Replay it with -Dseed=" + seed, e);
    }
  }

  private void begin() {
    root = generator.create(Kind.PLAIN, 4);
    storage = newManager();
    storage.setRoot(instances.get(root));
    storage.start();
    Reach.all(List.of(root), oracle::now)
        .forEach(thing -> oracle.stored.put(thing, oracle.now(thing)));
  }

  private void step(Operation operation, boolean withFault) {
    calls.beginStep(withFault ? new Fault(random) : null);
    if (operation.action.test(this)) {
      count(operation);
    }
    calls.endStep();
    instances.things().forEach(thing -> memory.checkContent(thing, instances.get(thing)));
    if (!oracle.stored.equals(lastCompared)) {
      checkDisk();
      lastCompared = Map.copyOf(oracle.stored);
    }
  }

  private void end() {
    Changes.list(this);
    Comparison everything = new Comparison(instances, oracle::meet, true);
    instances.things().forEach(thing -> everything.checkContent(thing, instances.get(thing)));
    assertThat(storage.verify()).isEmpty();
    storage.shutdown();
    assertThat(machine.openFiles()).as("open files").isZero();
    checkDisk();
  }

  /** A manager for the folder that is not started yet. */
  EmbeddedStorageManager newManager() {
    machine.failDiskWhen(() -> Fault.mayStrike(Source.DISK));
    return Classes.register(machine.foundation(folder, 1 + random.nextInt(2)))
        .createEmbeddedStorageManager();
  }

  /** Loads everything from a copy of the disk, which leaves the running storage as it is. */
  void checkDisk() {
    try (var copy = Classes.register(machine.copy().foundation(folder, 1)).start()) {
      new Comparison(new Instances(), oracle.stored::get, true)
          .checkCell("The disk", root, copy.root());
    }
  }

  boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }

  /** A random element, or null if there is none. */
  <T> T oneOf(Collection<T> all) {
    return all.isEmpty() ? null : new ArrayList<>(all).get(random.nextInt(all.size()));
  }

  /** Each program leaves out some kinds and operations, so that the rest meet more often. */
  <T> List<T> someOf(T[] all) {
    List<T> some = Stream.of(all).filter(its -> !oneIn(3)).toList();
    return some.isEmpty() ? List.of(all) : some;
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation is no dependency of ours
  void log(String format, Object... arguments) {
    lines.add(format.formatted(arguments));
  }

  void count(Enum<?> what) {
    tally.accept(what);
  }
}
