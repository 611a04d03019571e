package dev.heapstone.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Runs every workload on both engines in turn, and prints a Markdown table. */
public final class Comparison {
  private static final int OBJECTS = 1_000_000;
  private static final int RUNS = 5;

  private Comparison() {}

  /** The argument is a folder for scratch data, on the disk that is to be measured. */
  public static void main(String[] args) throws IOException, InterruptedException {
    System.out.printf(
        "Java %s, %d cores, median and range of %d runs%n%n",
        Runtime.version(), Runtime.getRuntime().availableProcessors(), RUNS);
    System.out.println(
        "| Model | Measure | Heapstone | EclipseStore | Ratio |\n|---|---|--:|--:|--:|");
    for (String model : Model.NAMES) {
      compare(model, OBJECTS, RUNS, Path.of(args[0])).forEach(System.out::println);
    }
  }

  /** The table's rows for one model. Fails if an engine loads anything but what was generated. */
  static List<String> compare(String model, int objects, int runs, Path scratch)
      throws IOException, InterruptedException {
    Checksum expected = Model.generate(model, objects).checksum();
    Table table =
        new Table(String.format(Locale.ROOT, "%s, %,d objects", model, expected.objects()));
    for (int run = 0; run < runs; run++) {
      for (Engine engine : Engine.values()) {
        Path folder = Files.createTempDirectory(Files.createDirectories(scratch), model);
        for (Workload workload : Workload.values()) {
          Trial trial = Trial.run(workload, engine, model, objects, folder);
          if (trial.checksum() != expected.hash() || trial.objects() != expected.objects()) {
            throw new IllegalStateException(engine + " has another graph after " + workload);
          }
          String name = workload.name().toLowerCase(Locale.ROOT);
          table.add(name + ", s", engine, trial.seconds());
          table.add(name + ", whole process, s", engine, trial.processSeconds());
        }
        table.add("size on disk, MB", engine, delete(folder) / 1e6);
      }
    }
    return table.rows();
  }

  /** Returns the bytes that the files had. */
  static long delete(Path folder) throws IOException {
    long bytes = 0;
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        bytes += Files.isRegularFile(path) ? Files.size(path) : 0;
        Files.delete(path);
      }
    }
    return bytes;
  }
}
