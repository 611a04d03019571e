/** The parts of this module, put together. */
@NullMarked
package dev.heapstone.persistence.internal.graph;

import org.jspecify.annotations.NullMarked;
