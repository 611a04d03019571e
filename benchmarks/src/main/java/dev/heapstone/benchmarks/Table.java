package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Samples by measure and engine. Lower is better. */
final class Table {
  private final String model;
  private final Map<String, Map<Engine, List<Double>>> samples = new LinkedHashMap<>();

  Table(String model) {
    this.model = model;
  }

  void add(String measure, Engine engine, double sample) {
    samples
        .computeIfAbsent(measure, key -> new EnumMap<>(Engine.class))
        .computeIfAbsent(engine, key -> new ArrayList<>())
        .add(sample);
  }

  List<String> rows() {
    List<String> rows = new ArrayList<>();
    samples.forEach(
        (measure, byEngine) -> {
          List<Double> ours = requireNonNull(byEngine.get(Engine.HEAPSTONE));
          List<Double> theirs = requireNonNull(byEngine.get(Engine.ECLIPSE_STORE));
          rows.add(
              String.format(
                  Locale.ROOT,
                  "| %s | %s | %s | %s | %.1fx |",
                  rows.isEmpty() ? model : "",
                  measure,
                  cell(ours),
                  cell(theirs),
                  median(theirs) / median(ours)));
        });
    return rows;
  }

  private static String cell(List<Double> samples) {
    return String.format(
        Locale.ROOT,
        "%.2f (%.2f-%.2f)",
        median(samples),
        Collections.min(samples),
        Collections.max(samples));
  }

  private static double median(List<Double> samples) {
    List<Double> sorted = samples.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }
}
