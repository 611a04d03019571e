/** The examples of the page on generated code. */
@NullMarked
package contacts;

import org.jspecify.annotations.NullMarked;
