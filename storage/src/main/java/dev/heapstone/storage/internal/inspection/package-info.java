/** Looks at a store without changing it: verification and statistics. */
@NullMarked
package dev.heapstone.storage.internal.inspection;

import org.jspecify.annotations.NullMarked;
