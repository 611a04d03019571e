/** Which object has which id. */
@NullMarked
package dev.heapstone.persistence.internal.registry;

import org.jspecify.annotations.NullMarked;
