package dev.heapstone.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The runs of one measure. Lower is better. */
final class Samples {
  private final List<Double> values = new ArrayList<>();

  void add(double value) {
    values.add(value);
    Collections.sort(values);
  }

  double median() {
    return (values.get(values.size() / 2) + values.get((values.size() - 1) / 2)) / 2;
  }

  /** The median, and the range unless it is one number. */
  @Override
  public String toString() {
    String low = format(values.get(0));
    String high = format(values.get(values.size() - 1));
    return low.equals(high) ? low : format(median()) + " (" + low + "-" + high + ")";
  }

  static String format(double value) {
    return new BigDecimal(value).round(new MathContext(value < 1 ? 2 : 3)).toPlainString();
  }
}
