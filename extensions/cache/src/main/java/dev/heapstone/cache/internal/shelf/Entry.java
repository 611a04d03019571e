package dev.heapstone.cache.internal.shelf;

import dev.heapstone.persistence.Lazy;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A copy of what was put, as it is stored.
 *
 * @param expiry null for never
 */
public record Entry(Object key, Lazy<Object> value, @Nullable Instant expiry) {}
