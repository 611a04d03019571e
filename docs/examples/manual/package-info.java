/** The code that the README and the manual show. */
@NullMarked
package manual;

import org.jspecify.annotations.NullMarked;
