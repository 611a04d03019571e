package dev.heapstone.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One workload in a JVM of its own.
 *
 * @param seconds from before the engine's start to after its shutdown
 * @param processSeconds from the JVM's launch to its exit, generating the graph included
 */
record Trial(double seconds, double processSeconds, long checksum, int objects) {
  static Trial run(Workload workload, Engine engine, String model, int objects, Path folder)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(engine.jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Trial.class.getName()));
    command.addAll(
        List.of(
            workload.name(), engine.name(), model, Integer.toString(objects), folder.toString()));
    long start = System.nanoTime();
    Process jvm =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (jvm.waitFor() != 0) {
      throw new IllegalStateException(workload + " failed on " + engine + ": " + output);
    }
    double process = (System.nanoTime() - start) / 1e9;
    long[] numbers = output.lines().mapToLong(Long::parseLong).toArray();
    return new Trial(numbers[0] / 1e9, process, numbers[1], (int) numbers[2]);
  }

  /** The other side of {@link #run}. */
  public static void main(String[] args) {
    Workload.Outcome outcome =
        Workload.valueOf(args[0])
            .run(Engine.valueOf(args[1]), args[2], Integer.parseInt(args[3]), Path.of(args[4]));
    System.out.println(outcome.nanos());
    System.out.println(outcome.sum().hash());
    System.out.println(outcome.sum().objects());
  }
}
