package io.polylog.sorted;

import io.polylog.report.Row;
import io.polylog.report.Table;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** Two threads on 100,000 String keys with a common prefix. */
@Table(id = "sorted-strings", title = "String keys, 2 threads, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
@Threads(2)
public class StringKeys extends MixedLoad {
    @Param({Maps.TREE, Maps.SKIP_LIST})
    public String impl;

    @Setup
    public void setUp() {
        fill(impl, IntStream.range(0, 100_000).mapToObj(i -> "customer/" + i).toArray());
    }

    @Benchmark
    @Row("get")
    public Object get() {
        return operate(0);
    }

    @Benchmark
    @Row("put and remove")
    @Warmup(iterations = MixedLoad.WARM_UP_SECONDS, time = 1)
    public Object updates() {
        return operate(100);
    }
}
