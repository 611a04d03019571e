/** Access to fields and instances on a plain JVM. */
@NullMarked
package dev.heapstone.base.internal.reflection;

import org.jspecify.annotations.NullMarked;
