package dev.heapstone.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the suite and the inner loops, prints the tables, and draws the chart. */
public final class Comparison {
  private static final String LOOPS = "LOOPS";

  private Comparison() {}

  /**
   * Takes a folder on the disk that is to be measured, the number of runs, and "all" or some parts
   * with commas between.
   */
  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    Path folder = Path.of(args[0]);
    int runs = Integer.parseInt(args[1]);
    List<String> chosen = new ArrayList<>(List.of(args[2].toUpperCase(Locale.ROOT).split(",", -1)));
    boolean all = chosen.contains("ALL");
    boolean loops = chosen.remove(LOOPS) || all;
    List<Suite.Part> parts =
        all ? List.of(Suite.Part.values()) : chosen.stream().map(Suite.Part::valueOf).toList();

    Suite suite = new Suite(folder.resolve("data"), 1);
    for (int run = 1; run <= runs; run++) {
      for (Suite.Part part : parts) {
        System.err.println("Run " + run + " of " + runs + ": " + part);
        suite.run(part);
      }
    }
    StringBuilder tables = new StringBuilder();
    suite.tables().forEach(tables::append);
    tables.append(loops ? InnerLoops.table(folder.resolve("data")) : "");
    System.out.printf(
        "Java %s, %d cores, median and range of %d runs%n%n%s",
        Runtime.version(), Runtime.getRuntime().availableProcessors(), runs, tables);
    Files.writeString(
        folder.resolve("performance.svg"),
        Chart.of("How many times faster or smaller than EclipseStore 2.1.3", suite.peers.ratios()));
  }
}
