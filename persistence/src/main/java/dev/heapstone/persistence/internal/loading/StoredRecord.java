package dev.heapstone.persistence.internal.loading;

import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.handler.RecordReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record in the layout of its class today.
 *
 * @param parts see {@link RecordReader#readParts}
 */
public record StoredRecord(TypeDefinition definition, List<@Nullable Object> parts) {}
