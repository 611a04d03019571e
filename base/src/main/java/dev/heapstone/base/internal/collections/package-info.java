/** Collections of primitives, for paths that cannot afford boxing. None is thread-safe. */
@NullMarked
package dev.heapstone.base.internal.collections;

import org.jspecify.annotations.NullMarked;
