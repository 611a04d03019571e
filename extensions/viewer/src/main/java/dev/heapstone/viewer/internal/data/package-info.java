/** Turns records into JSON, with no application class. */
@NullMarked
package dev.heapstone.viewer.internal.data;

import org.jspecify.annotations.NullMarked;
