/** Wrappers, which forward all methods of an interface. The codegen module writes them. */
@NullMarked
package dev.heapstone.base.wrapping;

import org.jspecify.annotations.NullMarked;
