/** Text that people have written. */
@NullMarked
package dev.heapstone.base.internal.text;

import org.jspecify.annotations.NullMarked;
