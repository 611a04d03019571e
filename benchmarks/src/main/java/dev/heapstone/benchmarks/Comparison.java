package dev.heapstone.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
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
    int runs = args[1].matches("\\d{1,4}") ? Integer.parseInt(args[1]) : 0;
    if (runs == 0) {
      refuse("-Druns takes a number from 1, not " + args[1]);
    }
    List<String> chosen = new ArrayList<>(List.of(args[2].toUpperCase(Locale.ROOT).split(",", -1)));
    boolean all = chosen.contains("ALL");
    boolean loops = chosen.remove(LOOPS) || all;
    List<String> known = Stream.of(Suite.Part.values()).map(Suite.Part::name).toList();
    if (!all && !known.containsAll(chosen)) {
      refuse("-Dparts takes ALL, " + LOOPS + " or some of " + known + ", not " + args[2]);
    }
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
        "Java %s, %d cores, median and range, runs: %d%n%n%s",
        Runtime.version(), Runtime.getRuntime().availableProcessors(), runs, tables);
    if (!suite.peers.ratios().isEmpty()) {
      Files.writeString(
          folder.resolve("performance.svg"),
          Chart.of(
              "How many times faster or smaller than EclipseStore 2.1.3", suite.peers.ratios()));
    }
  }

  private static void refuse(String reason) {
    System.err.println(reason);
    System.exit(2);
  }
}
