package dev.heapstone.storage.embedded.combined;

import dev.heapstone.storage.StorageEntityTypeExportFileProvider;
import dev.heapstone.storage.embedded.combined.Oracle.Write;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Operations that export and import. */
final class Transfers {
  /**
   * The files of an export, and what was stored at its time. That includes garbage, which may have
   * been collected: only the {@code live} things are sure to be in the files.
   */
  record Export(
      Path folder, boolean isCsv, List<Path> files, Map<Thing, State> states, Set<Thing> live) {}

  private Transfers() {}

  static boolean export(Program p) {
    return export(p, p.oneIn(2));
  }

  private static boolean export(Program p, boolean isCsv) {
    Path folder = Path.of("/device/export" + p.oracle.tick());
    Map<Thing, State> states = new LinkedHashMap<>(p.oracle.stored);
    List<Thing> held = p.instances.things().stream().filter(p.oracle::isStored).toList();
    Set<Thing> live = Reach.all(held, states::get);
    Export export = new Export(folder, isCsv, new ArrayList<>(), states, live);
    p.log("export %s to %s", export.isCsv() ? "CSV" : "records", folder);
    return p.calls.attempt(() -> write(p, export)) && p.exports.add(export);
  }

  private static void write(Program p, Export export) {
    if (export.isCsv()) {
      p.storage.exportCsv(export.folder());
    } else {
      var files = new StorageEntityTypeExportFileProvider.Default(export.folder(), "bin");
      p.storage
          .exportTypes(files, type -> true)
          .typeStatistics()
          .values()
          .forEach(type -> export.files().add(Path.of(type.file().identifier())));
    }
  }

  private static void read(Program p, Export export) {
    if (export.isCsv()) {
      p.storage.importCsv(export.folder());
    } else {
      p.storage.importFiles(export.files());
    }
  }

  static boolean importBinary(Program p) {
    return importAgain(p, false);
  }

  static boolean importCsv(Program p) {
    return importAgain(p, true);
  }

  /** "What differs is written, and loaded objects are refreshed." */
  private static boolean importAgain(Program p, boolean isCsv) {
    Export export = p.oneOf(p.exports.stream().filter(its -> its.isCsv() == isCsv).toList());
    if (export == null) {
      export(p, isCsv);
      return false;
    }
    if (export.states().keySet().stream().anyMatch(thing -> isLeftOpen(p, export, thing))) {
      return false;
    }
    Map<Thing, Write> writes = new LinkedHashMap<>();
    int time = p.oracle.tick();
    export.states().forEach((thing, state) -> writes.put(thing, new Write(state, time)));
    writes.keySet().removeIf(thing -> !differs(p, export, thing));
    p.log("import %s", export.folder());
    if (!p.calls.commit(writes, () -> read(p, export))) {
      p.calls.checkNoneIsHalfFilled(writes.keySet(), export.states()::get);
      return false;
    }
    p.oracle.reload(writes.keySet());
    return !writes.isEmpty();
  }

  private static boolean differs(Program p, Export export, Thing thing) {
    return !export.states().get(thing).equals(p.oracle.stored.get(thing));
  }

  /**
   * Whether an import may write a thing or not. Garbage may be missing from the files, and a hashed
   * collection may have been stored again with the same content, but in other bytes.
   */
  private static boolean isLeftOpen(Program p, Export export, Thing thing) {
    if (differs(p, export, thing)) {
      return !export.live().contains(thing);
    }
    boolean isHashed = Set.of(Kind.MAP, Kind.LAZY_MAP, Kind.LAZY_SET).contains(thing.kind());
    return isHashed && new OpenStorer(p, false).wouldMatter(thing);
  }

  /** The program goes on in a new storage, which "takes only its own exports". */
  static boolean restore(Program p) {
    Export export = p.oneOf(p.exports);
    if (export == null || !p.oneIn(3)) {
      return false;
    }
    p.storage.shutdown();
    p.folder = Path.of("/device/storage" + p.oracle.tick());
    p.log("restore %s into %s", export.folder(), p.folder);
    p.storage = p.newManager().start();
    read(p, export);
    p.exports.clear();
    p.oracle.stored.clear();
    p.oracle.stored.putAll(export.states());
    Restarts.meetNewRoot(p);
    return true;
  }
}
