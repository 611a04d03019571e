/** The state of lazy references, and the clearing of idle ones. */
@NullMarked
package dev.heapstone.persistence.internal.lazy;

import org.jspecify.annotations.NullMarked;
