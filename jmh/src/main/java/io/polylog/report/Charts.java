package io.polylog.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** Draws a {@link Grid} as SVG. */
final class Charts {
    private static final int WIDTH = 760;
    private static final List<String> COLORS =
            List.of("#0b6fb8", "#d1600a", "#6b7280", "#12876f", "#a3479b", "#b08900", "#56b4e9");

    private final Grid grid;
    private final StringBuilder svg = new StringBuilder();
    private final DoubleSummaryStatistics range;

    private Charts(Grid grid) {
        this.grid = grid;
        this.range = grid.rows().stream()
                .flatMap(row -> grid.columns().stream().map(column -> grid.value(row, column)))
                .mapToDouble(Double::doubleValue)
                .filter(value -> value > 0)
                .summaryStatistics();
    }

    static String draw(Grid grid) {
        Charts chart = new Charts(grid);
        chart.text(16, 26, "start", "font-size='16' font-weight='bold'", grid.table.title());
        int top = chart.legend();
        int height = grid.table.chart() == Table.Chart.LINES ? chart.lines(top) : chart.bars(top);
        return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 " + WIDTH + " " + height + "' width='" + WIDTH
                + "' height='" + height + "' font-family='sans-serif' font-size='12' fill='#1f2937'>\n"
                + "<rect width='100%' height='100%' fill='white'/>\n" + chart.svg + "</svg>\n";
    }

    /** Returns the y at which the plot may begin. */
    private int legend() {
        int x = 16;
        int y = 40;
        for (String column : grid.columns()) {
            int width = 36 + 7 * column.length();
            if (x + width > WIDTH) {
                x = 16;
                y += 18;
            }
            element("rect x='%d' y='%d' width='11' height='11' fill='%s'", x, y, color(column));
            text(x + 16, y + 10, "start", "", column);
            x += width;
        }
        return y + 30;
    }

    private int bars(int top) {
        boolean logarithmic = grid.table.chart() == Table.Chart.LOG_BARS;
        int left = 30 + 7 * grid.rows().stream().mapToInt(String::length).max().orElseThrow();
        int y = top;
        for (String row : grid.rows()) {
            text(left - 8, y + 7.0 * grid.columns().size() + 4, "end", "", row);
            for (String column : grid.columns()) {
                double value = grid.value(row, column);
                double share = logarithmic ? logShare(value) : value / range.getMax();
                double width = value > 0 ? share * (WIDTH - left - 70) : 0;
                element("rect x='%d' y='%d' width='%.1f' height='12' fill='%s'", left, y, width, color(column));
                text(left + width + 5, y + 10, "start", "font-size='11'", Grid.format(value));
                y += 14;
            }
            y += 10;
        }
        if (logarithmic) {
            text(left, y + 8, "start", "font-style='italic'", "logarithmic scale");
        }
        return y + 18;
    }

    private int lines(int top) {
        int height = 300;
        for (double tick = lowestTick(); tick <= highestTick(); tick *= 10) {
            double y = top + height * (1 - logShare(tick));
            element("line x1='70' x2='%d' y1='%.1f' y2='%.1f' stroke='#e5e7eb'", WIDTH - 60, y, y);
            text(62, y + 4, "end", "", Grid.format(tick));
        }
        List<String> rows = grid.rows();
        rows.forEach(row -> text(lineX(row), top + height + 20, "middle", "", row));
        for (String column : grid.columns()) {
            StringBuilder points = new StringBuilder();
            for (String row : rows) {
                double y = top + height * (1 - logShare(grid.value(row, column)));
                points.append(String.format(Locale.ROOT, "%.1f,%.1f ", lineX(row), y));
                element("circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'", lineX(row), y, color(column));
            }
            element("polyline points='%s' fill='none' stroke-width='2' stroke='%s'", points, color(column));
        }
        return top + height + 36;
    }

    private double lineX(String row) {
        double first = logOfNumberIn(grid.rows().get(0));
        double last = logOfNumberIn(grid.rows().get(grid.rows().size() - 1));
        return 90 + (WIDTH - 170) * (logOfNumberIn(row) - first) / (last - first);
    }

    private static double logOfNumberIn(String label) {
        return Math.log(Double.parseDouble(label.replaceAll("\\D", "")));
    }

    private double logShare(double value) {
        return Math.log(value / lowestTick()) / Math.log(highestTick() / lowestTick());
    }

    private double lowestTick() {
        return Math.pow(10, Math.ceil(Math.log10(range.getMin())) - 1);
    }

    private double highestTick() {
        return Math.pow(10, Math.ceil(Math.log10(range.getMax())));
    }

    private String color(String column) {
        return COLORS.get(grid.columns().indexOf(column) % COLORS.size());
    }

    private void text(double x, double y, String anchor, String style, String content) {
        String escaped = content.replace("&", "&amp;").replace("<", "&lt;").replace("`", "");
        svg.append(String.format(
                Locale.ROOT, "<text x='%.1f' y='%.1f' text-anchor='%s' %s>%s</text>\n", x, y, anchor, style, escaped));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void element(String format, Object... arguments) {
        svg.append('<').append(String.format(Locale.ROOT, format, arguments)).append("/>\n");
    }
}
