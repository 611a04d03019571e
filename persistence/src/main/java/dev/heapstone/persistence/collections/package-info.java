/** Collections that keep most of their content on disk. */
@NullMarked
package dev.heapstone.persistence.collections;

import org.jspecify.annotations.NullMarked;
