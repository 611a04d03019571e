package dev.heapstone.benchmarks;

import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.registry.Registry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The steps of a store and a load in a warm JVM, with JMH. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class InnerLoops {
  private static final int OBJECTS = 100_000;
  private static final String FOLDER = "benchmark.folder";

  private final Shop stored = Shop.generate(OBJECTS, new Dice());
  private final Shop unstored = Shop.generate(OBJECTS, new Dice());
  private final Registry registry = new Registry(0);
  private final List<Object> entries = new ArrayList<>();
  private Path folder;
  private Heapstone running;

  /** Runs them all, and returns the results as Markdown. */
  static String table(Path folder) throws RunnerException {
    StringBuilder text =
        new StringBuilder("| Inner loop, warm | ns for each object |\n|---|--:|\n");
    var options =
        new OptionsBuilder()
            .include(InnerLoops.class.getName())
            .jvmArgsAppend("-D" + FOLDER + "=" + folder)
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true)
            .build();
    for (RunResult run : new Runner(options).run()) {
      Result<?> result = run.getPrimaryResult();
      text.append(
          String.format(
              Locale.ROOT,
              "| %s | %.0f +- %.0f |\n",
              result.getLabel(),
              result.getScore(),
              result.getScoreError()));
    }
    return text.toString();
  }

  @Setup
  public void start() {
    folder = Path.of(System.getProperty(FOLDER));
    new Heapstone(stored, folder.resolve("closed"), false, 1).close();
    running = new Heapstone(stored, folder.resolve("running"), true, 1);
    while (entries.size() < OBJECTS) {
      entries.add(new Object());
      registry.register(entries.size(), entries.get(entries.size() - 1));
    }
    Collections.shuffle(entries, new Random(1));
  }

  @TearDown
  public void stop() throws IOException {
    running.close();
    Scratch.delete(folder);
  }

  /** Gives new objects ids and records, and drops those again. */
  @Benchmark
  @OperationsPerInvocation(OBJECTS)
  public long encode() {
    Storer storer = running.storage.createStorer();
    long id = storer.store(unstored);
    storer.clear();
    return id;
  }

  /** Reads, checks and builds them. */
  @Benchmark
  @OperationsPerInvocation(OBJECTS)
  public Object decode() {
    try (Heapstone closed = new Heapstone(null, folder.resolve("closed"), false, 1)) {
      return closed.root();
    }
  }

  /** Finds the ids of objects, in a random order. */
  @Benchmark
  @OperationsPerInvocation(OBJECTS)
  public long registry() {
    long sum = 0;
    for (Object entry : entries) {
      sum += registry.find(entry);
    }
    return sum;
  }

  /** Commits one object, relaxed. */
  @Benchmark
  public long commit() {
    return running.storage.store(stored.changeOne());
  }
}
