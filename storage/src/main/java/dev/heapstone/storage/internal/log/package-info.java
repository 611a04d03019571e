/** The append-only data files, the manifest that lists them, and recovery. */
@NullMarked
package dev.heapstone.storage.internal.log;

import org.jspecify.annotations.NullMarked;
