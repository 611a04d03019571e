/** What a class is, and whether its instances can be stored. */
@NullMarked
package dev.heapstone.persistence.internal.classes;

import org.jspecify.annotations.NullMarked;
