/** Starts a storage in this JVM: see {@link EmbeddedStorage}. */
@NullMarked
package dev.heapstone.storage.embedded;

import org.jspecify.annotations.NullMarked;
