package dev.heapstone.base.internal.collections;

/**
 * The order in which to visit the rows of a list that grows as they are visited, as the entities of
 * a graph do. It goes breadth first through a window of rows, and then through all that these have
 * added, before it takes the next window.
 *
 * <p>So an entity stays near its parts, on disk and in memory, and every type turns up early. Plain
 * breadth first meets one type after the other, and each makes the JIT compiler start again.
 */
public final class Frontier {
  public static final int WINDOW = 64;

  /** The ranges that wait, each as its start and its end. */
  private final IntList waiting = new IntList();

  private int known;
  private int start;
  private int end;

  /** Moves to the next window, or returns false if all of the list's rows have been in one. */
  public boolean advance(int rows) {
    int last = rows;
    if (rows > known) {
      start = known;
      known = rows;
    } else if (waiting.size() > 0) {
      last = waiting.removeLast();
      start = waiting.removeLast();
    } else {
      return false;
    }
    end = Math.min(last, start + WINDOW);
    if (end < last) {
      waiting.add(end);
      waiting.add(last);
    }
    return true;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }
}
