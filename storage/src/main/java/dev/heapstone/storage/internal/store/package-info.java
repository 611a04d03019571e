/** The log and the index, put together as a store of records. */
@NullMarked
package dev.heapstone.storage.internal.store;

import org.jspecify.annotations.NullMarked;
