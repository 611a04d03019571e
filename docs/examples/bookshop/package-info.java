/** A small bookshop. Start with {@link bookshop.Main}. */
@NullMarked
package bookshop;

import org.jspecify.annotations.NullMarked;
