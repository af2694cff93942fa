package io.polylog.report;

import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;

/** The numbers of one {@link Table}. */
final class Grid {
    private static final String COLUMN_PARAMETER = "impl";

    final Table table;
    final Source source;
    private final List<String> columns = new ArrayList<>();
    private final Map<String, Map<String, List<Double>>> samples = new LinkedHashMap<>();

    Grid(Class<?> benchmark, Table table, List<RunResult> results) {
        this.table = table;
        this.source = Source.of(benchmark);
        results.stream()
                .filter(result -> methodName(result).matches(table.methods()))
                .sorted(Comparator.comparing(result -> rowOf(benchmark, result).order()))
                .forEach(result -> add(rowOf(benchmark, result), result));
    }

    List<String> columns() {
        return columns;
    }

    List<String> rows() {
        return List.copyOf(samples.keySet());
    }

    /** Returns the median of a cell's rounds, or NaN if it was not measured. */
    double value(String row, String column) {
        List<Double> sorted = samples.get(row).getOrDefault(column, List.of(Double.NaN)).stream()
                .sorted()
                .toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    String toMarkdown() {
        boolean hasRatio = table.ratio() != Table.Ratio.NONE;
        StringBuilder text = new StringBuilder("| " + table.title() + " | " + String.join(" | ", columns) + " |");
        text.append(hasRatio ? " Against " + columns.get(1) + " |" : "");
        text.append("\n| --- |").append(" ---: |".repeat(columns.size() + (hasRatio ? 1 : 0)));
        for (String row : rows()) {
            text.append("\n| ").append(row).append(" |");
            columns.forEach(column ->
                    text.append(' ').append(format(value(row, column))).append(" |"));
            if (hasRatio) {
                double ratio = value(row, columns.get(0)) / value(row, columns.get(1));
                ratio = table.ratio() == Table.Ratio.HIGHER_IS_BETTER ? ratio : 1 / ratio;
                text.append(String.format(Locale.ROOT, ratio < 10 ? " **%.2fx** |" : " **%,.0fx** |", ratio));
            }
        }
        return text.append('\n').toString();
    }

    /** Rounds to three digits, but keeps a whole number whole. */
    static String format(double value) {
        if (Double.isNaN(value) || value < 0) {
            return value < 0 ? "never ends" : "";
        }
        if (value >= 100 || value < 0.005) {
            return String.format(Locale.ROOT, "%,.0f", value);
        }
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    private void add(Row row, RunResult result) {
        BenchmarkParams parameters = result.getParams();
        String label = row.value();
        for (String key : parameters.getParamsKeys()) {
            String value = parameters.getParam(key);
            label = label.replace("{" + key + "}", value.matches("\\d+") ? format(Double.parseDouble(value)) : value);
        }
        label = label.replaceAll("(?<![\\d,.])(1 (?:thread|core))s", "$1");
        String column = parameters.getParam(COLUMN_PARAMETER);
        if (!columns.contains(column)) {
            columns.add(column);
        }
        for (String metric : table.metrics()) {
            Result<?> measured = metric.isEmpty()
                    ? result.getPrimaryResult()
                    : result.getSecondaryResults().get(metric);
            if (measured == null) {
                throw new IllegalStateException(parameters.getBenchmark() + " reports no " + metric);
            }
            samples.computeIfAbsent(withMetric(label, metric), key -> new LinkedHashMap<>())
                    .computeIfAbsent(column, key -> new ArrayList<>())
                    .add(measured.getScore());
        }
    }

    /** Names the metric too if the table has several, and spells out JMH's names for percentiles. */
    private String withMetric(String label, String metric) {
        if (table.metrics().length == 1) {
            return label;
        }
        String name = metric.matches("p0\\.\\d+")
                ? new BigDecimal(metric.substring(1)).movePointRight(2) + "th percentile"
                : metric;
        return label.isEmpty() ? name : label + ", " + name;
    }

    private static String methodName(RunResult result) {
        String name = result.getParams().getBenchmark();
        return name.substring(name.lastIndexOf('.') + 1);
    }

    private static Row rowOf(Class<?> benchmark, RunResult result) {
        return Arrays.stream(benchmark.getMethods())
                .filter(method ->
                        method.isAnnotationPresent(Row.class) && jmhName(method).equals(methodName(result)))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(result.getParams().getBenchmark() + " has no @Row"))
                .getAnnotation(Row.class);
    }

    private static String jmhName(Method method) {
        Group group = method.getAnnotation(Group.class);
        return group == null ? method.getName() : group.value();
    }
}
