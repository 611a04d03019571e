package dev.heapstone.storage.embedded.combined;

import java.util.List;
import java.util.function.Predicate;

/**
 * All that a program can do, and how often. An operation is a method that picks its arguments, logs
 * the call, makes it, and tells the oracle. It returns whether it had an effect.
 */
enum Operation {
  EDIT(4, Edits::editAnything),
  EDIT_LAZY_COLLECTION(6, Edits::editLazyCollection),
  EDIT_PART(3, Edits::editPart),
  EDIT_ALL_ELEMENTS_UNDER_WRITE(1, Edits::editAllElementsUnderWrite),

  LOOK_UP(5, Loads::lookUp),
  ITERATE(3, Loads::iterate),
  CLEAR_LAZY(2, Loads::clearLazy),
  CLEAR_IDLE_LAZIES(1, Loads::clearIdleLazies),
  COLLECT_HEAP(2, Loads::collectHeap),

  STORE(4, Stores::store),
  STORE_ALL(5, Stores::storeAll),
  STORE_ALL_WITH_PARTS(4, Stores::storeAllWithParts),
  STORE_REFUSED(1, Stores::storeRefused),
  STORER_ADD(6, Stores::addToStorer),
  STORER_REFUSED(4, Stores::refuseInStorer),
  STORER_SKIP(1, Stores::skipInStorer),
  STORER_COMMIT(5, Stores::commitStorer),
  STORER_DISCARD(1, Stores::discardStorer),

  LIST_CHANGES(3, Changes::list),
  STORE_CHANGES(2, Changes::store),
  RELOAD_FLAT(2, Changes::reloadFlat),
  RELOAD_DEEP(1, Changes::reloadDeep),

  EXPORT(1, Transfers::export),
  IMPORT_BINARY(1, Transfers::importBinary),
  IMPORT_CSV(1, Transfers::importCsv),
  RESTORE_INTO_EMPTY_STORAGE(1, Transfers::restore),

  HOUSEKEEPING(2, Restarts::keepHouse),
  RESTART_SAME_MANAGER(1, Restarts::withSameManager),
  RESTART_NEW_MANAGER(1, Restarts::withNewManager);

  /** Without changes, and objects that leave memory, the other operations would show little. */
  static final List<Operation> IN_EVERY_PROGRAM =
      List.of(EDIT, EDIT, EDIT_LAZY_COLLECTION, LOOK_UP, COLLECT_HEAP);

  final int weight;

  @SuppressWarnings("ImmutableEnumChecker") // a reference to a static method
  final Predicate<Program> action;

  Operation(int weight, Predicate<Program> action) {
    this.weight = weight;
    this.action = action;
  }
}
