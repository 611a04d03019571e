/** Gives space back: collects unreachable entities, and dissolves data files. */
@NullMarked
package dev.heapstone.storage.internal.housekeeping;

import org.jspecify.annotations.NullMarked;
