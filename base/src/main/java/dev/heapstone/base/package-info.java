/** The few collection helpers that programs written for MicroStream use around an export. */
@NullMarked
package dev.heapstone.base;

import org.jspecify.annotations.NullMarked;
