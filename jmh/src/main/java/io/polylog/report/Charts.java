package io.polylog.report;

import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws a {@link Grid} as SVG. */
final class Charts {
    private static final int WIDTH = 760;
    private static final int MARGIN = 16;
    private static final String GRID_COLOR = "#e5e7eb";
    private static final List<String> COLORS =
            List.of("#0b6fb8", "#d1600a", "#6b7280", "#12876f", "#a3479b", "#b08900", "#56b4e9");

    /** Lines whose values lie within this factor of each other get a linear axis. */
    private static final double LINEAR_SPAN = 20;

    private final Grid grid;
    private final boolean hasLines;
    private final List<Series> series;
    private final Axis axis;
    private final StringBuilder svg = new StringBuilder();

    /** One colour of the chart, with a value for each row. */
    private record Series(String name, String color, List<Double> values) {}

    private Charts(Grid grid) {
        this.grid = grid;
        this.hasLines = grid.table.chart() == Table.Chart.LINES;
        this.series = seriesOf(grid, hasLines);
        DoubleSummaryStatistics range = series.stream()
                .flatMap(each -> each.values().stream())
                .mapToDouble(Double::doubleValue)
                .filter(value -> value > 0)
                .summaryStatistics();
        boolean logarithmic =
                hasLines ? range.getMax() > LINEAR_SPAN * range.getMin() : grid.table.chart() == Table.Chart.LOG_BARS;
        this.axis = logarithmic ? Axis.logarithmic(range.getMin(), range.getMax()) : Axis.linear(range.getMax());
    }

    static String draw(Grid grid) {
        Charts chart = new Charts(grid);
        chart.text(MARGIN, 26, "start", "font-size='16' font-weight='bold'", grid.table.title());
        chart.text(MARGIN, 46, "start", "font-size='13' font-style='italic'", chart.caption());
        int top = chart.legend(60);
        int height = chart.hasLines ? chart.lines(top) : chart.bars(top);
        return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 " + WIDTH + " " + height + "' width='" + WIDTH
                + "' height='" + height + "' font-family='sans-serif' font-size='12' fill='#1f2937'>\n"
                + "<rect width='100%' height='100%' fill='white'/>\n" + chart.svg + "</svg>\n";
    }

    /** Equal lines would hide each other, so they become one with all their names. */
    private static List<Series> seriesOf(Grid grid, boolean joinsEquals) {
        Map<Object, Series> series = new LinkedHashMap<>();
        for (String column : grid.columns()) {
            List<Double> values =
                    grid.rows().stream().map(row -> grid.value(row, column)).toList();
            series.merge(
                    joinsEquals ? values : column,
                    new Series(column, COLORS.get(series.size() % COLORS.size()), values),
                    (first, equal) -> new Series(first.name() + ", " + equal.name(), first.color(), values));
        }
        return List.copyOf(series.values());
    }

    private String caption() {
        String direction = switch (grid.table.ratio()) {
            case HIGHER_IS_BETTER -> " Higher is better.";
            case LOWER_IS_BETTER -> " Lower is better.";
            case NONE -> grid.source == Source.COUNTED ? " Lower is better." : "";
        };
        return grid.source.caption + direction + (axis.isLogarithmic() ? " Logarithmic scale." : "");
    }

    /** Returns the y at which the plot may begin. */
    private int legend(int top) {
        int x = MARGIN;
        int y = top;
        for (Series each : series) {
            int width = 36 + widthOf(List.of(each.name()));
            if (x > MARGIN && x + width > WIDTH) {
                x = MARGIN;
                y += 18;
            }
            element("rect x='%d' y='%d' width='11' height='11' fill='%s'", x, y, each.color());
            text(x + 16, y + 10, "start", "", each.name());
            x += width;
        }
        return y + 30;
    }

    private int bars(int top) {
        List<String> rows = grid.rows();
        int left = MARGIN + 8 + widthOf(rows);
        int length = WIDTH - left - 80;
        int rowHeight = 14 * series.size() + 10;
        int bottom = top + rowHeight * rows.size();
        if (axis.isLogarithmic()) {
            // Without its ticks, a logarithmic bar would be read as a length.
            for (double tick : axis.ticks()) {
                double x = left + length * axis.share(tick);
                element("line x1='%.1f' x2='%.1f' y1='%d' y2='%d' stroke='%s'", x, x, top - 4, bottom - 6, GRID_COLOR);
                text(x, bottom + 8, "middle", "font-size='11'", tickLabel(tick));
            }
        }
        for (int row = 0; row < rows.size(); row++) {
            int y = top + row * rowHeight;
            text(left - 8, y + 7.0 * series.size() + 4, "end", "", rows.get(row));
            for (Series each : series) {
                double value = each.values().get(row);
                double width = value > 0 ? length * axis.share(value) : 0;
                element("rect x='%d' y='%d' width='%.1f' height='12' fill='%s'", left, y, width, each.color());
                text(left + width + 5, y + 10, "start", "font-size='11'", Grid.format(value));
                y += 14;
            }
        }
        return bottom + (axis.isLogarithmic() ? 22 : 6);
    }

    private int lines(int top) {
        int height = 300;
        int bottom = top + height;
        int left = 70;
        for (double tick : axis.ticks()) {
            double y = bottom - height * axis.share(tick);
            element("line x1='%d' x2='%d' y1='%.1f' y2='%.1f' stroke='%s'", left, WIDTH - 60, y, y, GRID_COLOR);
            text(left - 8, y + 4, "end", "", tickLabel(tick));
        }
        List<String> rows = grid.rows();
        rows.forEach(row -> text(lineX(row), bottom + 20, "middle", "", row));
        String dashes = grid.source == Source.MODELLED ? " stroke-dasharray='6 3'" : "";
        // Backwards, so that the first column lies on top.
        for (int index = series.size() - 1; index >= 0; index--) {
            Series each = series.get(index);
            StringBuilder points = new StringBuilder();
            for (int row = 0; row < rows.size(); row++) {
                double x = lineX(rows.get(row));
                double y = bottom - height * axis.share(each.values().get(row));
                points.append(String.format(Locale.ROOT, "%.1f,%.1f ", x, y));
                element("circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'", x, y, each.color());
            }
            element("polyline points='%s' fill='none' stroke-width='2' stroke='%s'%s", points, each.color(), dashes);
        }
        return bottom + 36;
    }

    private double lineX(String row) {
        double first = logOfNumberIn(grid.rows().get(0));
        double last = logOfNumberIn(grid.rows().get(grid.rows().size() - 1));
        return 90 + (WIDTH - 170) * (logOfNumberIn(row) - first) / (last - first);
    }

    private static double logOfNumberIn(String label) {
        return Math.log(Double.parseDouble(label.replaceAll("\\D", "")));
    }

    private static String tickLabel(double tick) {
        if (tick >= 1e6) {
            return Grid.format(tick / 1e6) + "M";
        }
        return tick >= 1e3 ? Grid.format(tick / 1e3) + "k" : Grid.format(tick);
    }

    /** Estimates the width of the longest label. The font is the viewer's. */
    private static int widthOf(Collection<String> labels) {
        return 7 * labels.stream().mapToInt(String::length).max().orElseThrow();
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
