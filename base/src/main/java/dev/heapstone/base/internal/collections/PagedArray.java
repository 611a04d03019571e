package dev.heapstone.base.internal.collections;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An array of references that grows by small pages. The garbage collector has to track each write
 * to one huge array, and none to a page that is still young.
 */
public final class PagedArray {
  private static final int BITS = 8;
  private static final int MASK = (1 << BITS) - 1;
  private static final @Nullable Object[] EMPTY = new Object[1 << BITS];

  private @Nullable Object[][] pages = {EMPTY};

  /** Makes the indexes below {@code length} valid. Their elements are null until they are set. */
  public void reserve(int length) {
    int before = pages.length;
    if (length >> BITS >= before) {
      pages = Arrays.copyOf(pages, (length >> BITS) + 1);
      Arrays.fill(pages, before, pages.length, EMPTY);
    }
  }

  public @Nullable Object get(int index) {
    return pages[index >> BITS][index & MASK];
  }

  public void set(int index, @Nullable Object element) {
    if (pages[index >> BITS] == EMPTY) {
      pages[index >> BITS] = new Object[1 << BITS];
    }
    pages[index >> BITS][index & MASK] = element;
  }
}
