/** The one seam to the operating system. */
@NullMarked
package dev.heapstone.storage.internal.disk;

import org.jspecify.annotations.NullMarked;
