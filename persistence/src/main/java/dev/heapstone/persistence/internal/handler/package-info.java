/** How the instances of each class become records, and the dictionary that numbers the types. */
@NullMarked
package dev.heapstone.persistence.internal.handler;

import org.jspecify.annotations.NullMarked;
