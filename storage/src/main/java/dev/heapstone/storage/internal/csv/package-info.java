/** Records as tables that people and spreadsheets can edit. */
@NullMarked
package dev.heapstone.storage.internal.csv;

import org.jspecify.annotations.NullMarked;
