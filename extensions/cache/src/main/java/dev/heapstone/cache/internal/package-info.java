/** JCache's rules, over Caffeine and a shelf. */
@NullMarked
package dev.heapstone.cache.internal;

import org.jspecify.annotations.NullMarked;
