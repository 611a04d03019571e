/** Starts the viewer within an application. */
@NullMarked
package dev.heapstone.viewer;

import org.jspecify.annotations.NullMarked;
