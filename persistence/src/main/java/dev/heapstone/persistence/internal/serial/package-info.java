/** Java's serialization, for what nothing else can take apart. */
@NullMarked
package dev.heapstone.persistence.internal.serial;

import org.jspecify.annotations.NullMarked;
