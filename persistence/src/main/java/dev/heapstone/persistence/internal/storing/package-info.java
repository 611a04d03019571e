/** From a call of {@code store} to a commit. */
@NullMarked
package dev.heapstone.persistence.internal.storing;

import org.jspecify.annotations.NullMarked;
