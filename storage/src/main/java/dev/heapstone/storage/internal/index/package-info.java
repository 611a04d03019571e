/** From an id to the location of its latest record. It can always be rebuilt from the log. */
@NullMarked
package dev.heapstone.storage.internal.index;

import org.jspecify.annotations.NullMarked;
