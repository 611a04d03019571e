package dev.heapstone.base.internal.collections;

import java.util.Arrays;

/**
 * Lays out a page of rows in one {@code int[]}, so that its size follows the number of rows in use.
 * Tables that are paged by id use it, because ids are scattered once most objects have died.
 *
 * <p>A <em>sparse</em> page lists the rows in use, each after its position, by rising position.
 * When more than an eighth of the positions are in use, it is replaced by a <em>full</em> page, a
 * plain array of all rows. In both forms a row starts out as zeros.
 *
 * @param size the number of positions in a page
 * @param width the number of {@code int}s in a row
 */
public record PageLayout(int size, int width) {
  private static final int[] EMPTY = {};

  /** The position of the spare rows at the end of a sparse page. */
  private static final int SPARE = Integer.MAX_VALUE;

  public int[] emptyPage() {
    return EMPTY;
  }

  /** An empty page that takes this many rows without growing. */
  public int[] newPage(int rows) {
    if (rows > size / 8) {
      return new int[size * width];
    }
    int[] page = new int[rows * (width + 1)];
    for (int i = 0; i < page.length; i += width + 1) {
      page[i] = SPARE;
    }
    return page;
  }

  public boolean isFull(int[] page) {
    return page.length == size * width;
  }

  /** The index at which a position's row starts, or -1 if the page has no such row. */
  public int find(int[] page, int position) {
    return isFull(page) ? position * width : findInSparse(page, position);
  }

  private int findInSparse(int[] page, int position) {
    int at = search(page, position);
    return at < page.length && page[at] == position ? at + 1 : -1;
  }

  /**
   * Returns a page that has a row for a position: the given page if it has room, or else a larger
   * copy. If this throws, the given page is unchanged.
   */
  public int[] withRow(int[] page, int position) {
    return isFull(page) ? page : insert(page, position);
  }

  private int[] insert(int[] page, int position) {
    int at = search(page, position);
    if (at < page.length && page[at] == position) {
      return page;
    }
    int end = at == page.length || page[at] == SPARE ? at : search(page, SPARE);
    if (end == page.length) {
      return withRow(grown(page), position);
    }
    for (int i = end - 1; i >= at; i--) {
      page[i + width + 1] = page[i];
      page[i] = 0;
    }
    page[at] = position;
    return page;
  }

  private int[] grown(int[] page) {
    int[] grown = newPage(Math.max(1, 2 * page.length / (width + 1)));
    if (isFull(grown)) {
      for (int at = 0; at < page.length; at += width + 1) {
        System.arraycopy(page, at + 1, grown, page[at] * width, width);
      }
    } else {
      System.arraycopy(page, 0, grown, 0, page.length);
    }
    return grown;
  }

  /** The positions of the rows whose first {@code int} is not 0, lowest first. */
  public int[] positions(int[] page) {
    boolean isFull = isFull(page);
    int[] positions = new int[isFull ? size : page.length / (width + 1)];
    int count = 0;
    for (int row = 0; row < positions.length; row++) {
      int start = isFull ? row * width : row * (width + 1) + 1;
      if (page[start] != 0) {
        positions[count++] = isFull ? row : page[start - 1];
      }
    }
    return count == positions.length ? positions : Arrays.copyOf(positions, count);
  }

  /**
   * Returns a page with just the rows that {@link #positions} lists, in as little space as fits.
   */
  public int[] trimmed(int[] page) {
    int[] positions = positions(page);
    if (positions.length > size / 8) {
      return page;
    }
    int[] trimmed = newPage(positions.length);
    for (int row = 0; row < positions.length; row++) {
      trimmed[row * (width + 1)] = positions[row];
      System.arraycopy(page, find(page, positions[row]), trimmed, row * (width + 1) + 1, width);
    }
    return trimmed;
  }

  /** The index of the first position in a sparse page that is not below this one. */
  private int search(int[] page, int position) {
    int low = 0;
    int high = page.length / (width + 1);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (page[middle * (width + 1)] < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low * (width + 1);
  }
}
