/**
 * The annotation processors that write wrappers and layered entities. The compiler finds them by
 * itself.
 */
@NullMarked
package dev.heapstone.codegen;

import org.jspecify.annotations.NullMarked;
