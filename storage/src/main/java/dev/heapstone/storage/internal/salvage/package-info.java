/** Copies what is readable of a damaged storage into a new one. */
@NullMarked
package dev.heapstone.storage.internal.salvage;

import org.jspecify.annotations.NullMarked;
