/** The command line, with a class for each command. */
@NullMarked
package dev.heapstone.cli;

import org.jspecify.annotations.NullMarked;
