/**
 * A cache's entries in a storage. The names of the stored classes and of their fields are part of
 * the file format.
 */
@NullMarked
package dev.heapstone.cache.internal.shelf;

import org.jspecify.annotations.NullMarked;
