/** What is inside a record. Nothing here needs an application's classes. */
@NullMarked
package dev.heapstone.persistence.internal.format;

import org.jspecify.annotations.NullMarked;
