/** Copies of a storage that start as they are. */
@NullMarked
package dev.heapstone.storage.internal.backup;

import org.jspecify.annotations.NullMarked;
