package io.polylog.sorted;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** One thread iterates over all entries of a map that was half filled in a random order. */
@Table(id = "sorted-iteration", title = "Full iterations a second", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.SECONDS)
public class Iteration extends Timed {
    @Param({Maps.TREE, Maps.SKIP_LIST})
    public String impl;

    @Param({"10000", "1000000"})
    public int range;

    private Map<Integer, Integer> map;

    @Setup
    public void setUp() {
        map = Maps.named(impl);
        Maps.fillHalf(map, Maps.integers(range));
    }

    @Benchmark
    @Row("entrySet(); key range {range}")
    public void entries(Blackhole sink) {
        for (Map.Entry<Integer, Integer> entry : map.entrySet()) {
            sink.consume(entry.getKey());
            sink.consume(entry.getValue());
        }
    }
}
