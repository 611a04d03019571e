/** Runs the same work on Heapstone and on EclipseStore, each time in a fresh JVM. */
@NullMarked
package dev.heapstone.benchmarks;

import org.jspecify.annotations.NullMarked;
