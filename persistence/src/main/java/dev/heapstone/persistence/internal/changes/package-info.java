/** Maps stored versions of classes to current ones, from their definitions alone. */
@NullMarked
package dev.heapstone.persistence.internal.changes;

import org.jspecify.annotations.NullMarked;
