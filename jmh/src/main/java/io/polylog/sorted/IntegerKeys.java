package io.polylog.sorted;

import io.polylog.report.Row;
import io.polylog.report.Table;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** Two threads on Integer keys. */
@Table(
        id = "sorted-throughput",
        title = "Integer keys, 2 threads, Mops/s",
        ratio = Table.Ratio.HIGHER_IS_BETTER,
        chart = Table.Chart.BARS)
@State(Scope.Benchmark)
@Threads(2)
public class IntegerKeys extends MixedLoad {
    @Param({Maps.TREE, Maps.SKIP_LIST})
    public String impl;

    @Param({"10000", "1000000"})
    public int range;

    @Setup
    public void setUp() {
        fill(impl, Maps.integers(range));
    }

    @Benchmark
    @Row(value = "get; key range {range}", order = 1)
    public Object get() {
        return operate(0);
    }

    @Benchmark
    @Row(value = "20% updates; key range {range}", order = 2)
    @Warmup(iterations = MixedLoad.WARM_UP_SECONDS, time = 1)
    public Object mixed() {
        return operate(20);
    }

    @Benchmark
    @Row(value = "put and remove; key range {range}", order = 3)
    @Warmup(iterations = MixedLoad.WARM_UP_SECONDS, time = 1)
    public Object updates() {
        return operate(100);
    }
}
