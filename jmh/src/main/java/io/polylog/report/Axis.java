package io.polylog.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The axis of a chart's values. It runs from its first tick to its last. */
record Axis(List<Double> ticks, boolean isLogarithmic) {
    /** Returns an axis from zero, in up to six round steps. */
    static Axis linear(double max) {
        double unit = Math.pow(10, Math.floor(Math.log10(max)) - 1);
        double step = DoubleStream.of(2, 5, 10, 20)
                .map(factor -> factor * unit)
                .filter(candidate -> 6 * candidate >= max)
                .findFirst()
                .orElseThrow();
        List<Double> ticks = IntStream.rangeClosed(0, (int) Math.ceil(max / step))
                .mapToObj(index -> index * step)
                .toList();
        return new Axis(ticks, false);
    }

    /** Returns an axis of powers of ten. It begins below the least value, whose bar would otherwise have no length. */
    static Axis logarithmic(double min, double max) {
        List<Double> ticks = IntStream.rangeClosed(ceilLog(min) - 1, ceilLog(max))
                .mapToObj(exponent -> Math.pow(10, exponent))
                .toList();
        return new Axis(ticks, true);
    }

    /** Returns how far along a value lies, from 0 to 1. */
    double share(double value) {
        double first = ticks.get(0);
        double last = ticks.get(ticks.size() - 1);
        return isLogarithmic ? Math.log(value / first) / Math.log(last / first) : value / last;
    }

    private static int ceilLog(double value) {
        return (int) Math.ceil(Math.log10(value));
    }
}
