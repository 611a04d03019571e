/** From an id to a complete graph of objects. */
@NullMarked
package dev.heapstone.persistence.internal.loading;

import org.jspecify.annotations.NullMarked;
