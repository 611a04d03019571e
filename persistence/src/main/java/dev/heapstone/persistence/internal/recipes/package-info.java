/**
 * How to take classes apart and put them together through their public API, with tables for the
 * JDK's.
 */
@NullMarked
package dev.heapstone.persistence.internal.recipes;

import org.jspecify.annotations.NullMarked;
