package dev.heapstone.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Samples by measure and column, with the ratio of the second column to the first. */
final class Table {
  final String title;
  private final List<String> columns;
  private final Map<String, Map<String, Samples>> rows = new LinkedHashMap<>();

  Table(String title, String... columns) {
    this.title = title;
    this.columns = List.of(columns);
  }

  void add(String measure, int column, double sample) {
    rows.computeIfAbsent(measure, key -> new HashMap<>())
        .computeIfAbsent(columns.get(column), key -> new Samples())
        .add(sample);
  }

  /** For the measures that have both. */
  Map<String, Double> ratios() {
    Map<String, Double> ratios = new LinkedHashMap<>();
    rows.forEach(
        (measure, cells) -> {
          Samples first = cells.get(columns.get(0));
          Samples second = cells.get(columns.get(1));
          if (first != null && second != null) {
            ratios.put(measure, second.median() / first.median());
          }
        });
    return ratios;
  }

  /** As Markdown; empty if there is no row. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    Map<String, Double> ratios = ratios();
    rows.forEach(
        (measure, cells) -> {
          List<String> line = new ArrayList<>();
          columns.forEach(column -> line.add(Objects.toString(cells.get(column), "")));
          text.append(
              line(
                  measure,
                  line,
                  ratios.containsKey(measure)
                      ? String.format(Locale.ROOT, "%.1fx", ratios.get(measure))
                      : ""));
        });
    return rows.isEmpty()
        ? ""
        : line(title, columns, "Ratio")
            + "|---"
            + "|--:".repeat(columns.size() + 1)
            + "|\n"
            + text
            + "\n";
  }

  private static String line(String first, List<String> cells, String ratio) {
    List<String> all = new ArrayList<>(cells);
    all.add(2, ratio);
    return "| " + first + " | " + String.join(" | ", all) + " |\n";
  }
}
