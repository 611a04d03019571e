/** The way in for the extensions. */
@NullMarked
package dev.heapstone.storage.embedded.internal.extension;

import org.jspecify.annotations.NullMarked;
