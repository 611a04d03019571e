/** The tree of segments behind each lazy collection. */
@NullMarked
package dev.heapstone.persistence.internal.segments;

import org.jspecify.annotations.NullMarked;
