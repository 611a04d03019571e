package dev.heapstone.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One workload in a JVM of its own. It prints what it has measured, a name and a number in each
 * line.
 */
record Trial(Workload workload, Engine engine, String model, int size, Path folder) {
  /** With "process" for the seconds from the JVM's launch to its exit. */
  Map<String, Double> launch(String... options) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(engine.jvmOptions());
    command.addAll(List.of(options));
    if (workload.name().endsWith("MEMORY")) {
      command.add(Memory.OPTION);
    }
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Trial.class.getName(),
            workload.name(),
            engine.name(),
            model,
            Integer.toString(size),
            folder.toString()));
    long start = System.nanoTime();
    Process jvm =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    if (jvm.waitFor() != 0) {
      throw new IllegalStateException(this + " failed: " + output);
    }
    Map<String, Double> results =
        new HashMap<>(Map.of("process", (System.nanoTime() - start) / 1e9));
    output
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(words -> results.put(words[0], Double.valueOf(words[1])));
    return results;
  }

  /**
   * The other side of {@link #launch}. No lambda runs before the engine, which would warm the JVM
   * for it.
   */
  public static void main(String[] args) throws Exception {
    Workload workload = Workload.valueOf(args[0]);
    workload.run(
        new Trial(
            workload,
            Engine.valueOf(args[1]),
            args[2],
            Integer.parseInt(args[3]),
            Path.of(args[4])));
  }

  Database open(@Nullable Object root) throws Exception {
    return engine.open(root, folder);
  }

  Model generate() {
    return Model.generate(model, size);
  }

  static void report(String name, double value) {
    System.out.println(name + " " + value);
  }

  static void reportSecondsSince(long start) {
    report("seconds", (System.nanoTime() - start) / 1e9);
  }

  /** As much of it as a {@code double} holds. */
  static void report(Checksum sum) {
    report("checksum", (double) ((sum.hash() + sum.objects()) >>> 12));
  }
}
