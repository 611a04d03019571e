package dev.heapstone.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.salvage.Salvage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SalvageTest extends CommandTestBase {
  private final Shop shop = new Shop();

  /** Whatever the damage, the source stays as it is and the copy verifies clean. */
  private String salvage() throws IOException {
    Map<Path, String> before = content(storage);
    Outcome outcome = run("salvage", storage, target);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.code()).isEqualTo(outcome.out().startsWith("Copied") ? 0 : 1);
    assertThat(content(storage)).isEqualTo(before);
    succeed("verify", target);
    return outcome.out();
  }

  /** Each in a commit of its own. */
  private EmbeddedStorageManager startWith(String... names) {
    shop.items.add(new Item("first", 0));
    EmbeddedStorageManager manager = start(shop, storage, 1);
    for (String name : names) {
      Item item = new Item(name, 1);
      manager.store(item);
      shop.items.add(item);
    }
    manager.store(shop.items);
    return manager;
  }

  private List<String> salvagedNames() {
    return load(target).items.stream().map(item -> item.name).toList();
  }

  private static void delete(Path folder, String prefix) throws IOException {
    for (Path file : files(folder, prefix)) {
      Files.delete(file);
    }
  }

  @Test
  void anIntactStorageIsCopiedUnderANewId() throws IOException {
    fill(300);
    assertThat(salvage()).startsWith("Copied 304 entities").contains("Nothing is lost.");
    assertThat(salvagedNames()).hasSize(300);
    assertThat(storageId(target)).isNotEqualTo(storageId(storage));
  }

  private static String storageId(Path folder) throws IOException {
    return Files.readString(files(folder, "manifest-").get(0), ISO_8859_1).substring(12, 28);
  }

  @Test
  void aLostEntityLeavesCollectionsAndIsNullElsewhere() throws IOException {
    try (EmbeddedStorageManager manager = startWith("apple", "doomed", "cherry")) {
      shop.items.forEach(item -> shop.byName.put("k" + item.name.charAt(0), item));
      shop.shelf = shop.items.toArray(Item[]::new);
      shop.special = shop.items.get(2);
      manager.storeAll(shop, shop.byName);
    }
    damage("doomed");
    assertThat(salvage())
        .contains("1 damage, 1 lost, 4 changed")
        .containsPattern("ArrayList\\): element\\[2] was entity \\d+, and is left out")
        .containsPattern("Shop\\): special was entity \\d+, and is null now");
    Shop saved = load(target);
    assertThat(saved.items).extracting(i -> i.name).containsExactly("first", "apple", "cherry");
    assertThat(saved.byName).containsOnlyKeys("kf", "ka", "kc");
    assertThat(saved.byName.get("kc")).isSameAs(saved.items.get(2));
    assertThat(saved.shelf)
        .containsExactly(saved.items.get(0), saved.items.get(1), null, saved.items.get(2));
    assertThat(saved.special).isNull();
  }

  @Test
  void aLostElementOfALazyCollectionIsNull() throws IOException {
    try (EmbeddedStorageManager manager = startWith("doomed", "cherry")) {
      List<Item> lazy = new LazyArrayList<>(2);
      lazy.addAll(shop.items);
      shop.special = lazy;
      manager.store(shop);
    }
    damage("doomed");

    assertThat(salvage())
        .containsPattern("Elements\\): element\\[1] was entity \\d+, and is null now");
    try (EmbeddedStorageManager manager = EmbeddedStorage.start(target)) {
      Shop saved = manager.root();
      assertThat(saved.special)
          .isEqualTo(Arrays.asList(saved.items.get(0), null, saved.items.get(1)));
    }
  }

  @Test
  void anOlderRecordStandsInAndIsListed() throws IOException {
    try (EmbeddedStorageManager manager = startWith()) {
      for (String state : List.of("older", "newer")) {
        shop.special = state;
        manager.store(shop);
      }
    }
    damage("newer");
    assertThat(salvage()).containsPattern("outdated +Entity 1 .*Shop\\) has lost its newest");
    assertThat(load(target).special).isEqualTo("older");
  }

  @Test
  void withoutAnIndexItSaysThatItCannotTell() throws IOException {
    try (EmbeddedStorageManager manager = startWith()) {
      shop.special = "newer";
      manager.store(shop);
    }
    damage("newer");
    delete(storage, "index-");
    assertThat(salvage()).contains("No intact index").doesNotContain("Nothing is lost");
  }

  @Test
  void damageToGapsAndHeadersLosesNothing() throws IOException {
    try (EmbeddedStorageManager manager = startWith("apple")) {
      for (String state : List.of("older", "newer")) {
        shop.special = state;
        manager.store(shop);
      }
    }
    damage("older");
    flip(files(storage, "channel_").get(0), 22);
    assertThat(salvage()).contains("header", "is damaged at offset", "Nothing is lost.");
    assertThat(load(target).special).isEqualTo("newer");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLogAloneIsEnoughAndFreedEntitiesStayAway(boolean manifestIsThere) throws IOException {
    startWith("apple", "garbage").close();
    Shop again = new Shop();
    try (EmbeddedStorageManager manager = start(again, storage, 1)) {
      again.items.remove(2);
      manager.store(again.items);
    }
    Map<Path, byte[]> dissolved = new HashMap<>();
    for (Path file : files(storage, "channel_")) {
      dissolved.put(file, Files.readAllBytes(file));
    }
    succeed("compact", storage);
    for (Map.Entry<Path, byte[]> leftover : dissolved.entrySet()) {
      assertThat(leftover.getKey()).doesNotExist();
      Files.write(leftover.getKey(), leftover.getValue());
    }
    delete(storage, "index-");
    if (manifestIsThere) {
      flip(files(storage, "manifest-").get(0), 45);
    } else {
      delete(storage, "manifest-");
    }
    assertThat(salvage()).contains("manifest", "Copied 6 entities").doesNotContain("changed");
    assertThat(salvagedNames()).containsExactly("first", "apple");
  }

  @Test
  void whatCannotHoldNullGoesWithItsPart() throws IOException {
    try (EmbeddedStorageManager manager = startWith("doomed")) {
      Item doomed = shop.items.get(1);
      shop.special = List.of(Map.entry(1, Map.entry(2, doomed)), Optional.of(doomed));
      manager.store(shop);
    }
    damage("doomed");
    assertThat(salvage()).contains("Map.entry) cannot be without", "3 lost");
    assertThat(load(target).special).isEqualTo(List.of(Optional.empty()));
  }

  @Test
  void aLostDefinitionTakesItsEntitiesAndConstants() throws IOException {
    record Voucher(int value) {}
    try (EmbeddedStorageManager manager = startWith()) {
      manager.store(new ArrayList<>(List.of("doomed", new Voucher(1), Thread.State.NEW)));
      shop.special = new ArrayList<>(List.of(new Voucher(2), Thread.State.NEW, Color.BLUE));
      manager.store(shop);
    }
    damage("doomed");
    assertThat(salvage()).contains("The definition of type", "has the lost type", "a constant");
    assertThat(load(target).special).isEqualTo(List.of(Color.BLUE));
  }

  @Test
  void aLostRootIsReported() throws IOException {
    startWith("apple").close();
    damage("first");
    assertThat(salvage()).contains("The record of the root");
    assertThat(load(target)).isNull();
  }

  @Test
  void aLargeRecordNeedsAllItsPieces() throws IOException {
    try (EmbeddedStorageManager manager = startWith()) {
      shop.items.add(new Item("x".repeat(100_000), 1));
      shop.special = "y".repeat(50_000) + "doomed" + "y".repeat(50_000);
      manager.storeAll(shop, shop.items);
    }
    damage("doomed");
    assertThat(salvage()).contains("1 lost, 1 changed");
    assertThat(salvagedNames()).containsExactly("first", "x".repeat(100_000));
  }

  /** Leaves the files as a killed process would, with a last commit of many blocks. */
  private void crash() throws IOException {
    Path crashed = temporary.resolve("crashed");
    try (EmbeddedStorageManager manager = startWith("apple", "pear")) {
      IntStream.range(0, 300).forEach(i -> shop.items.add(new Item("late " + i + ".", i)));
      manager.store(shop.items);
      for (Path file : files(storage, "")) {
        Path copy = crashed.resolve(storage.relativize(file));
        Files.createDirectories(copy.getParent());
        if (!file.endsWith("used.lock")) {
          Files.copy(file, copy);
        }
      }
    }
    storage = crashed;
  }

  @Test
  void aTornCommitIsLeftOutWhole() throws IOException {
    crash();
    damage("late 150.");
    assertThat(salvage()).containsPattern("torn +Commit \\d+ is not whole");
    assertThat(salvagedNames()).containsExactly("first", "apple", "pear");
  }

  @Test
  void aLastCommitOfWhichNoBlockIsLeftIsListed() throws IOException {
    startWith("apple").close();
    Files.write(files(storage, "channel_").get(0), new byte[50], StandardOpenOption.APPEND);
    assertThat(salvage()).contains("1 torn");
    assertThat(salvagedNames()).containsExactly("first", "apple");
  }

  @Test
  void withoutAManifestHalfACommitIsKeptAndListed() throws IOException {
    crash();
    damage("late 150.");
    delete(storage, "manifest-");
    assertThat(salvage()).containsPattern("doubt +Commit \\d+ is not whole");
    assertThat(salvagedNames()).contains("pear").doesNotContain("late 150.");
  }

  @Test
  void wholeCommitsBehindDamageInTheTailAreKept() throws IOException {
    crash();
    damage("apple");
    assertThat(salvage()).containsPattern("doubt +Commit \\d+ is not whole");
    assertThat(salvagedNames()).hasSize(302).doesNotContain("apple");
  }

  @Test
  void theTargetMustBeEmptyAndOutside() throws IOException {
    fill(1);
    assertThat(fail("salvage", storage, storage.resolve("in/side"))).contains("outside");
    Path notes = Files.writeString(Files.createDirectory(target).resolve("notes"), "mine");
    assertThat(fail("salvage", storage, target)).contains("not empty");
    assertThat(fail("salvage", storage, temporary.resolve("no/../target"))).contains("not empty");
    assertThat(fail("salvage", storage, notes)).contains("not a folder");
    assertThat(files(target, "")).containsExactly(notes);
  }

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void whateverDiffersAfterRandomDamageIsListed(int seed) throws IOException {
    Random random = new Random(seed);
    churn(random);
    for (int faults = 1 + random.nextInt(3); faults > 0; faults--) {
      List<Path> files = files(storage, "").stream().filter(f -> f.toFile().length() > 0).toList();
      Path file = files.get(random.nextInt(files.size()));
      byte[] bytes = Files.readAllBytes(file);
      switch (random.nextInt(5)) {
        case 0 -> Files.delete(file);
        case 1 -> Files.write(file, Arrays.copyOf(bytes, random.nextInt(bytes.length)));
        case 2 -> flip(file, random.nextInt(Math.min(36, bytes.length)));
        default -> flip(file, random.nextInt(bytes.length));
      }
    }
    String report = salvage();
    Shop saved = load(target);
    if (saved == null) {
      assertThat(report).contains("The record of the root");
    } else if (report.contains("Nothing is lost")) {
      assertThat(saved).usingRecursiveComparison().isEqualTo(shop);
    } else if (saved.items != null && !report.contains("doubt")) {
      long stale =
          saved.items.stream()
              .filter(item -> item.price != shop.byName.getOrDefault(item.name, item).price)
              .count();
      assertThat(Pattern.compile("outdated .*Item\\)").matcher(report).results().count())
          .isGreaterThanOrEqualTo(stale);
      if (!report.contains("ArrayList")) {
        assertThat(saved.items).hasSameSizeAs(shop.items);
      }
    }
  }

  private void churn(Random random) {
    try (EmbeddedStorageManager manager = start(shop, storage, 1 + random.nextInt(3))) {
      for (int round = 0; round < 12; round++) {
        for (int i = 0; i < 20; i++) {
          Item item = new Item("item " + round + "." + i, 0);
          shop.items.add(item);
          shop.byName.put(item.name, item);
        }
        shop.byName.remove(shop.items.remove(random.nextInt(shop.items.size())).name);
        manager.storeAll(shop.items, shop.byName);
        Item changed = shop.items.get(random.nextInt(shop.items.size()));
        changed.price++;
        manager.store(changed);
        if (random.nextInt(8) == 0) {
          manager.issueFullFileCheck();
        }
      }
    }
  }

  @Test
  void aFileThatCannotBeOpenedIsListedAndTheRestIsCopied() throws IOException {
    fill(300);
    Path file = files(storage, "channel_").get(1);
    Files.delete(file);
    if (OS.WINDOWS.isCurrentOs()) {
      // A link takes a privilege there.
      Files.createDirectory(file);
    } else {
      Files.createSymbolicLink(file, temporary.resolve("nowhere"));
    }

    assertThat(run("salvage", storage, target).out())
        .contains(file + " cannot be opened", "Copied ");
    succeed("verify", target);
  }

  @Test
  void aSalvageThatWasCutShortDoesNotStart() {
    fill(300);
    assertThatThrownBy(
            () ->
                Salvage.run(
                    new RealDisk(),
                    storage,
                    target,
                    loss -> {},
                    (done, total) -> {
                      if (done > total * 0.9) {
                        throw new IllegalStateException("killed");
                      }
                    }))
        .hasMessage("killed");

    assertThatThrownBy(() -> load(target)).hasMessageContaining("has not finished");
  }
}
