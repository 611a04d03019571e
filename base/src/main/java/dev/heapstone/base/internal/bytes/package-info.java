/** Numbers and text as bytes: little-endian, with variable-length integers. */
@NullMarked
package dev.heapstone.base.internal.bytes;

import org.jspecify.annotations.NullMarked;
