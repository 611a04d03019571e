/** What the public collections hand out: views, ranges and immutable copies. */
@NullMarked
package dev.heapstone.base.internal.views;

import org.jspecify.annotations.NullMarked;
