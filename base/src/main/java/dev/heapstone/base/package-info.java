/** Collections that compare by identity and count in {@code long}, and helpers for reflection. */
@NullMarked
package dev.heapstone.base;

import org.jspecify.annotations.NullMarked;
