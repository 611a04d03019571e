/** The seam to storage, which sees a record as an id and bytes. */
@NullMarked
package dev.heapstone.persistence.internal.records;

import org.jspecify.annotations.NullMarked;
