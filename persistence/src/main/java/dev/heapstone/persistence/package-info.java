/** Storing and loading objects: {@link Persister}, {@link Storer} and {@link Lazy}. */
@NullMarked
package dev.heapstone.persistence;

import org.jspecify.annotations.NullMarked;
