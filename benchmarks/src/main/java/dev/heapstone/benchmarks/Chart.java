package dev.heapstone.benchmarks;

import java.util.Locale;
import java.util.Map;

/** Draws ratios as bars on a logarithmic axis, in SVG. */
final class Chart {
  private static final int LEFT = 330;
  private static final int DECADE = 170;
  private static final int ROW = 24;
  private static final int TOP = 44;

  private Chart() {}

  static String of(String title, Map<String, Double> ratios) {
    int bottom = TOP + ROW * ratios.size();
    StringBuilder svg = new StringBuilder();
    append(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='860' height='%d' font-family='sans-serif'"
            + " font-size='13' fill='#222'>",
        bottom + 30);
    append(svg, "<rect width='100%%' height='100%%' fill='white'/>");
    append(svg, "<text x='12' y='24' font-size='15' font-weight='bold'>%s</text>", title);
    for (int tick : new int[] {1, 2, 5, 10, 20, 50, 100, 200}) {
      append(
          svg,
          "<path d='M%d %dV%d' stroke='%s'/>",
          x(tick),
          TOP,
          bottom,
          tick == 1 ? "#222" : "#ddd");
      append(
          svg, "<text x='%d' y='%d' text-anchor='middle'>%dx</text>", x(tick), bottom + 18, tick);
    }
    int y = TOP;
    for (Map.Entry<String, Double> row : ratios.entrySet()) {
      int end = x(row.getValue());
      append(
          svg,
          "<text x='%d' y='%d' text-anchor='end'>%s</text>",
          Math.min(LEFT, end) - 8,
          y + 16,
          row.getKey().replaceFirst(", (s|MB)$", "").replace("`", ""));
      append(
          svg,
          "<rect x='%d' y='%d' width='%d' height='16' fill='%s'/>",
          Math.min(LEFT, end),
          y + 4,
          Math.abs(end - LEFT),
          end < LEFT ? "#c0392b" : "#2a7ab0");
      append(
          svg, "<text x='%d' y='%d'>%.1fx</text>", Math.max(LEFT, end) + 6, y + 16, row.getValue());
      y += ROW;
    }
    return svg + "</svg>\n";
  }

  private static int x(double ratio) {
    return LEFT + (int) Math.round(DECADE * Math.log10(ratio));
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
  private static void append(StringBuilder svg, String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
