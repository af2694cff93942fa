package io.polylog.sorted;

import edu.stanford.ppl.concurrent.SnapTreeMap;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What a snapshot costs at two sizes, and what it adds to the update that follows it. One thread. */
@Table(id = "sorted-snapshot-cost", title = "The cost of a snapshot, ns", ratio = Table.Ratio.LOWER_IS_BETTER)
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class SnapshotCost extends Timed {
    @Param({Maps.TREE, Maps.SNAP_TREE})
    public String impl;

    @Param({"50000", "500000"})
    public int entries;

    private Map<Integer, Integer> map;

    @Setup
    public void setUp() {
        map = Maps.named(impl);
        Maps.fillHalf(map, Maps.integers(2 * entries));
    }

    @Benchmark
    @Row(value = "a snapshot; {entries} entries", order = 1)
    public Object snapshot() {
        return map instanceof SnapTreeMap<?, ?> other ? other.clone() : ((ChromaticTreeMap<?, ?>) map).snapshot();
    }

    @Benchmark
    @Row(value = "a put and a snapshot; {entries} entries", order = 2)
    public Object putAndSnapshot() {
        map.put(entries, 0);
        return snapshot();
    }
}
