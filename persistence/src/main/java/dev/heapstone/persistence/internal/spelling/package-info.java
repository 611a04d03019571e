/**
 * Values as people and spreadsheets write them. What cannot be read is an IllegalArgumentException,
 * whose message goes on from the text: "is no date".
 */
@NullMarked
package dev.heapstone.persistence.internal.spelling;

import org.jspecify.annotations.NullMarked;
