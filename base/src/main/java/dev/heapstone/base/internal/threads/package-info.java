/** Waiting for threads. */
@NullMarked
package dev.heapstone.base.internal.threads;

import org.jspecify.annotations.NullMarked;
