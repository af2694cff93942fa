package io.polylog.sorted;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jol.info.GraphStats;

/** What JOL finds reachable from a map, less its keys and values, after different histories. */
@Table(
        id = "sorted-memory",
        title = "Bytes an entry, beyond keys and values",
        metrics = "count",
        ratio = Table.Ratio.LOWER_IS_BETTER)
@State(Scope.Benchmark)
public class Footprint extends Counted {
    @Param({Maps.TREE, Maps.SKIP_LIST})
    public String impl;

    private final Integer[] keys = Maps.integers(20_000);
    private Map<Integer, Integer> map;

    @Setup
    public void setUp() {
        map = Maps.named(impl);
    }

    @Benchmark
    @Row(value = "random inserts", order = 1)
    public void random(Count bytes) {
        Maps.fillHalf(map, keys);
        weigh(bytes);
    }

    @Benchmark
    @Row(value = "ascending inserts", order = 2)
    public void ascending(Count bytes) {
        List.of(keys).forEach(key -> map.put(key, key));
        weigh(bytes);
    }

    @Benchmark
    @Row(value = "after 40 puts and removes an entry", order = 3)
    public void churned(Count bytes) {
        new Random(1)
                .ints(20L * keys.length, 0, keys.length)
                .forEach(i -> map.compute(keys[i], (key, value) -> value == null ? key : null));
        weigh(bytes);
    }

    @Benchmark
    @Row(value = "after removing nine entries in ten", order = 4)
    public void shrunk(Count bytes) {
        List.of(keys).forEach(key -> map.put(key, key));
        Maps.shuffled(keys).subList(keys.length / 10, keys.length).forEach(map::remove);
        weigh(bytes);
    }

    @Benchmark
    @Row(value = "random inserts, then 40 new values an entry", order = 5)
    public void rewritten(Count bytes) {
        Maps.fillHalf(map, keys);
        for (Integer value : List.of(keys).subList(0, 40)) {
            List.of(keys).forEach(key -> map.replace(key, value));
        }
        weigh(bytes);
    }

    private void weigh(Count bytes) {
        long both = GraphStats.parseInstance(map, keys).totalSize();
        bytes.count = (double) (both - GraphStats.parseInstance((Object) keys).totalSize()) / map.size();
    }
}
