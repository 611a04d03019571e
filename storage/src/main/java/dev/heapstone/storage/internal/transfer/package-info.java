/** Records on their way out of a storage and back in, by type. */
@NullMarked
package dev.heapstone.storage.internal.transfer;

import org.jspecify.annotations.NullMarked;
