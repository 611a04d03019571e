package dev.heapstone.persistence.internal.storing;

import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.registry.FailedRefills;
import dev.heapstone.persistence.internal.registry.LooseParts;
import dev.heapstone.persistence.internal.registry.Registry;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * What the storers of one storage share.
 *
 * @param stamps orders the calls of {@code store}: a record never replaces one with a later stamp
 */
public record Storing(
    Supplier<RecordStore> store,
    Registry registry,
    TypeDictionary dictionary,
    LazyOwner lazyOwner,
    LooseParts looseParts,
    FailedRefills failedRefills,
    AtomicLong stamps) {}
