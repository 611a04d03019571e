/** A storage's configuration, and the interfaces of a running one. */
@NullMarked
package dev.heapstone.storage;

import org.jspecify.annotations.NullMarked;
