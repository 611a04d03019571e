/** Settings as text: their keys, the syntax of their values, and the files that hold them. */
@NullMarked
package dev.heapstone.storage.embedded.internal.settings;

import org.jspecify.annotations.NullMarked;
