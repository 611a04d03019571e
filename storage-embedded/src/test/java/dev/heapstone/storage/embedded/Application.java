package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.Model.Node;
import dev.heapstone.storage.embedded.Model.Stored;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * A seeded program that uses a storage in every way, and knows what a crash may leave at any
 * moment.
 */
final class Application {
  final SimulatedDisk disk;
  final BackupModel backup;

  /** Whether the disk has let a call fail. Until then, nothing may throw. */
  BooleanSupplier mayFail = () -> false;

  private final Random random;
  private final Durability durability;
  private Manager storage;

  /** From the last commit that is sure to be durable to the last that was acknowledged. */
  private final List<Model> history = new ArrayList<>(List.of(Model.EMPTY));

  /** The commit that is being written, or whose outcome a failure has left open. */
  private Model undecided;

  /** Nodes that the program holds beside the root. */
  private final List<Node> variables = new ArrayList<>();

  /** Keeps the JVM from collecting anything: {@link #forgetGarbage} does that. */
  private final Set<Object> known = Collections.newSetFromMap(new IdentityHashMap<>());

  private Storer storer;
  private Map<Integer, Stored> storerRecords;
  private final List<Node> storerHolds = new ArrayList<>();
  private int counter = Model.ROOT;

  Application(long seed, BackupModel.Mode backups) {
    backup = new BackupModel(backups);
    random = new Random(new SplittableRandom(seed).nextLong());
    disk = new SimulatedDisk(random.nextLong());
    durability = seed % 2 == 0 ? Durability.FULL : Durability.RELAXED;
  }

  StorageConfiguration.Builder configuration(Random choice) {
    return Simulation.configuration()
        .setDurability(durability)
        .setChannelCountProvider(Storage.ChannelCountProvider(1 + choice.nextInt(4)))
        .setDataFileEvaluator(
            Storage.DataFileEvaluator(
                1024, 2048, 0.5 + choice.nextInt(5) * 0.1, choice.nextInt(4) > 0));
  }

  List<Model> allowedAfterPowerCut() {
    return withUndecided(history);
  }

  List<Model> allowedAfterKill() {
    return withUndecided(List.of(current()));
  }

  private List<Model> withUndecided(List<Model> decided) {
    return Stream.concat(decided.stream(), Stream.ofNullable(undecided)).toList();
  }

  Optional<Model> undecided() {
    return Optional.ofNullable(undecided);
  }

  private Model current() {
    return history.get(history.size() - 1);
  }

  /** Does one thing. If the disk makes that fail, the program goes on as one should. */
  void step() {
    try {
      if (storage == null) {
        start();
      } else if (!storage.started().store.isWritable()) {
        stop();
      } else if (current().nodes().isEmpty()) {
        Node root = storage.setRoot(new Node(Model.ROOT));
        commit(recordsOf(root), storage::storeRoot);
      } else if (backup.mode != BackupModel.Mode.NONE && random.nextInt(5) == 0) {
        backup.backUp(storage, current());
      } else {
        act();
      }
    } catch (StorageException | PersistenceException e) {
      if (!mayFail.getAsBoolean()) {
        throw e;
      }
    }
  }

  private void act() {
    List<Node> nodes = inMemory();
    Node node = random.nextInt(4) == 0 ? nodes.get(0) : any(nodes);
    switch (random.nextInt(24)) {
      case 0, 1, 2, 3, 4, 5, 6 -> {
        change(node, nodes);
        commit(recordsOf(node), () -> storage.store(node));
      }
      case 7 -> change(node, nodes);
      case 8 -> useStorer(node, nodes);
      case 9 -> {
        variables.add(node);
        variables.removeIf(variable -> random.nextInt(4) == 0);
      }
      case 10 ->
          nodes.stream()
              .map(owner -> owner.child)
              .filter(lazy -> Lazy.isStored(lazy) && random.nextBoolean())
              .forEach(lazy -> lazy.clear());
      case 11 ->
          nodes.stream()
              .filter(owner -> random.nextBoolean())
              .forEach(owner -> Lazy.get(owner.child));
      case 12, 13 -> forgetGarbage();
      case 14, 15 -> repeat(() -> storage.issueGarbageCollection(0));
      case 16, 17 -> repeat(() -> storage.issueFileCheck(0));
      case 18, 19, 20 -> repeat(() -> !storage.started().housekeeping.step());
      case 21 -> storage.started().store.checkpoint();
      case 22 -> {
        storage.issueStorageFlush();
        allIsDurable();
      }
      default -> {
        if (random.nextBoolean()) {
          stop();
        }
      }
    }
  }

  private void repeat(BooleanSupplier isFinished) {
    for (int left = 1 + random.nextInt(12); left > 0 && !isFinished.getAsBoolean(); left--) {}
  }

  private <T> T any(List<T> list) {
    return list.get(random.nextInt(list.size()));
  }

  private void change(Node node, List<Node> nodes) {
    node.value = ++counter;
    Node target =
        random.nextInt(6) == 0 ? null : random.nextInt(3) == 0 ? any(nodes) : create(nodes, 2);
    switch (random.nextInt(4)) {
      case 0 -> node.left = target;
      case 1 -> node.right = target;
      case 2 -> setChild(node, target);
      default -> {}
    }
  }

  private Node create(List<Node> nodes, int depth) {
    Node node = new Node(++counter);
    // Most are small. Some fill a file, and a few make a commit span channels or a record span
    // blocks.
    node.ballast =
        new byte
            [random.nextInt(150) == 0
                ? 40_000
                : random.nextInt(random.nextInt(4) == 0 ? 3500 : 200)];
    random.nextBytes(node.ballast);
    if (depth > 0) {
      node.left =
          random.nextInt(3) == 0
              ? create(nodes, depth - 1)
              : random.nextInt(4) == 0 ? any(nodes) : null;
      setChild(node, random.nextBoolean() ? create(nodes, depth - 1) : null);
    }
    return node;
  }

  private static void setChild(Node node, Node child) {
    node.child = child == null ? null : Lazy.Reference(child);
    node.childName = child == null ? 0 : child.name;
  }

  private Map<Integer, Stored> recordsOf(Node node) {
    int stamp = ++counter;
    Map<Integer, Stored> records = new HashMap<>();
    current()
        .writtenWith(node)
        .forEach(written -> records.put(written.name, new Stored(written.content(), stamp)));
    return records;
  }

  private void useStorer(Node node, List<Node> nodes) {
    if (storer == null) {
      change(node, nodes);
      storerRecords = recordsOf(node);
      for (Node written : current().writtenWith(node)) {
        storerHolds.add(written);
        storerHolds.addAll(written.referents());
        // A node of its own, which holds the Lazy that the record mentions.
        Node holder = new Node(0);
        holder.child = written.child;
        storerHolds.add(holder);
      }
      storer = storage.createStorer();
      storer.store(node);
    } else {
      Storer open = storer;
      storer = null;
      storerHolds.clear();
      try {
        commit(storerRecords, open::commit);
      } finally {
        open.clear();
      }
    }
  }

  private void commit(Map<Integer, Stored> records, Runnable commit) {
    Model before = undecided;
    Model after = current().with(records);
    undecided = after;
    try {
      commit.run();
    } catch (StorageException e) {
      undecided = e.getMessage().contains("The commit did not happen") ? before : after;
      throw e;
    }
    undecided = null;
    history.add(after);
    if (durability == Durability.FULL) {
      allIsDurable();
    }
  }

  private void allIsDurable() {
    history.subList(0, history.size() - 1).clear();
  }

  /** The root first. */
  private List<Node> inMemory() {
    List<Node> nodes = reachedFrom(List.of());
    known.addAll(objectsOf(nodes));
    return nodes;
  }

  private List<Node> reachedFrom(List<Node> more) {
    Set<Node> nodes = new LinkedHashSet<>();
    Deque<Node> queue = new ArrayDeque<>(List.of(storage.<Node>root()));
    queue.addAll(variables);
    queue.addAll(more);
    while (!queue.isEmpty()) {
      Node node = queue.remove();
      if (nodes.add(node)) {
        queue.addAll(node.referents());
      }
    }
    return List.copyOf(nodes);
  }

  private static List<Object> objectsOf(List<Node> nodes) {
    return nodes.stream()
        .flatMap(node -> Stream.of(node, node.child, node.ballast))
        .filter(Objects::nonNull)
        .toList();
  }

  private void forgetGarbage() {
    List<Object> live = objectsOf(reachedFrom(storerHolds));
    live.forEach(known::remove);
    known.forEach(garbage -> Simulation.forget(storage, garbage));
    known.clear();
    known.addAll(live);
  }

  private void start() {
    StorageConfiguration.Builder configuration = configuration(random);
    if (backup.mode == BackupModel.Mode.CONTINUOUS) {
      configuration.setBackupSetup(Storage.BackupSetup(BackupModel.FOLDER));
    }
    Manager started = Simulation.start(disk, configuration);
    try {
      Model found = Model.of(started.root());
      found.checkIsOneOf(allowedAfterKill());
      history.add(found);
      allIsDurable();
    } catch (RuntimeException e) {
      started.shutdown();
      throw e;
    }
    storage = started;
  }

  void stop() {
    Manager running = storage;
    storage = null;
    storer = null;
    variables.clear();
    storerHolds.clear();
    known.clear();
    if (running != null) {
      if (backup.mode == BackupModel.Mode.CONTINUOUS) {
        backup.run(current(), running::shutdown);
      } else {
        running.shutdown();
      }
      allIsDurable();
    }
  }

  /** The storage still takes commits, and has not thrown its index away. */
  void checkIsUnharmed() {
    if (storage != null) {
      assertThat(storage.started().store.isWritable()).as("takes commits").isTrue();
      assertThat(storage.started().store.index().rebuilds()).as("rebuilds of the index").isZero();
    }
  }

  /** On a disk that works again, whatever went before. */
  void restartForGood() {
    try {
      stop();
    } catch (StorageException e) {
      assertThat(e).hasMessageContaining("Cannot sync");
    }
    start();
    storage.issueFullGarbageCollection();
    storage.issueFullFileCheck();
    assertThat(storage.verify()).isEmpty();
    if (backup.mode != BackupModel.Mode.NONE) {
      backup.backUp(storage, current());
      assertThat(backup.allowed).containsExactly(current());
    }
    stop();
  }
}
