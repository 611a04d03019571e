/** The server: who may ask, and what each address answers. */
@NullMarked
package dev.heapstone.viewer.internal.http;

import org.jspecify.annotations.NullMarked;
