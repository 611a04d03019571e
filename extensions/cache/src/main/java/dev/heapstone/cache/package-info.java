/** The provider, and the configuration that makes a cache persistent. */
@NullMarked
package dev.heapstone.cache;

import org.jspecify.annotations.NullMarked;
