package dev.heapstone.cli;

import java.io.PrintWriter;

/** One line that is redrawn as the work goes on, and wiped before anything else is printed. */
final class ProgressBar {
  private final PrintWriter out;
  private final long patienceNanos;
  private final long start = System.nanoTime();
  private String task = "";
  private long percent = -1;
  private int width;

  ProgressBar(PrintWriter out, long patienceNanos) {
    this.out = out;
    this.patienceNanos = patienceNanos;
  }

  /** Cheap enough to be called for each record. */
  void report(String newTask, long done, long total) {
    long now = total <= 0 ? 0 : Math.min(100, done * 100 / total);
    if (now != percent || !newTask.equals(task)) {
      percent = now;
      task = newTask;
      if (System.nanoTime() - start >= patienceNanos) {
        String line = task + " " + Format.bar(percent / 100.0);
        out.print("\r" + line + " ".repeat(Math.max(0, width - line.length())));
        out.flush();
        width = line.length();
      }
    }
  }

  void clear() {
    if (width > 0) {
      out.print("\r" + " ".repeat(width) + "\r");
      out.flush();
      width = 0;
    }
  }
}
