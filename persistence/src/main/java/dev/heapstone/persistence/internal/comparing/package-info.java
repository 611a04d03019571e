/** Objects in memory against their stored state: finding, storing and undoing changes. */
@NullMarked
package dev.heapstone.persistence.internal.comparing;

import org.jspecify.annotations.NullMarked;
