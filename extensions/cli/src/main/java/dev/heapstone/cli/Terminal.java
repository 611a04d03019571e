package dev.heapstone.cli;

import dev.heapstone.storage.internal.log.Progress;
import java.io.Console;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Where a command's text goes. No stored text can move the cursor or fake a line. */
final class Terminal {
  /** Work that is quicker shows no bar. */
  private static final long PATIENCE_NANOS = 200_000_000;

  final PrintWriter out;
  final PrintWriter err;
  private final @Nullable ProgressBar bar;

  /** Takes no bar unless a person is watching. */
  Terminal(PrintWriter out, PrintWriter err, @Nullable ProgressBar bar) {
    this.out = out;
    this.err = err;
    this.bar = bar;
  }

  static Terminal ofProcess() {
    Console console = console();
    Charset charset = console == null ? Charset.defaultCharset() : console.charset();
    PrintWriter out = new PrintWriter(System.out, true, charset);
    return new Terminal(
        out,
        new PrintWriter(System.err, true, charset),
        console == null ? null : new ProgressBar(out, PATIENCE_NANOS));
  }

  /** Some versions of Java have a console even in a pipe, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static @Nullable Console console() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console)
          ? console
          : null;
    } catch (ReflectiveOperationException e) {
      return console;
    }
  }

  /** Whether the text goes to a person, and not to a file or a pipe. */
  boolean isWatched() {
    return bar != null;
  }

  Progress progress(String task) {
    ProgressBar shown = bar;
    return shown == null ? Progress.NONE : (done, total) -> shown.report(task, done, total);
  }

  void print(String line) {
    clearBar();
    out.println(Format.printable(line));
  }

  void complain(String message) {
    clearBar();
    err.println("heapstone: " + Format.printable(message));
  }

  void finish() {
    clearBar();
    out.flush();
    err.flush();
  }

  private void clearBar() {
    if (bar != null) {
      bar.clear();
    }
  }
}
