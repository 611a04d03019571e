/** Export and import as a whole: from paths and formats to files and commits. */
@NullMarked
package dev.heapstone.storage.internal.exchange;

import org.jspecify.annotations.NullMarked;
