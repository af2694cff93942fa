package io.polylog.sorted;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** Work at the ends of a map, where a skip list is at its best. */
@Table(id = "sorted-ends", title = "At the ends of 100,000 entries, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
public class Ends extends Timed {
    private static final int SIZE = 100_000;

    @Param({Maps.TREE, Maps.SKIP_LIST})
    public String impl;

    private final Integer[] keys = Maps.integers(SIZE);
    private final AtomicLong clock = new AtomicLong();
    private ConcurrentNavigableMap<Long, Boolean> window;

    @Setup
    public void setUp() {
        window = Maps.named(impl);
        while (clock.get() < SIZE) {
            window.put(clock.getAndIncrement(), true);
        }
    }

    @Benchmark
    @OperationsPerInvocation(SIZE)
    @Row(value = "ascending inserts; 1 thread", order = 1)
    public Object ascending() {
        ConcurrentNavigableMap<Integer, Integer> map = Maps.named(impl);
        for (Integer key : keys) {
            map.put(key, key);
        }
        return map;
    }

    @Benchmark
    @OperationsPerInvocation(SIZE)
    @Row(value = "pollFirstEntry; 1 thread", order = 2)
    public Object pollFirst(Full full) {
        Object last = null;
        for (int i = 0; i < SIZE; i++) {
            last = full.map.pollFirstEntry();
        }
        return last;
    }

    @Benchmark
    @Threads(2)
    @Row(value = "put the newest and poll the oldest; 2 threads", order = 3)
    @Warmup(iterations = MixedLoad.WARM_UP_SECONDS, time = 1)
    public Object slide() {
        window.put(clock.getAndIncrement(), true);
        return window.pollFirstEntry();
    }

    /** A map that is filled again, off the clock, before each drain. */
    @State(Scope.Thread)
    public static class Full {
        ConcurrentNavigableMap<Integer, Integer> map;

        @Setup(Level.Invocation)
        public void fill(Ends ends) {
            map = Maps.named(ends.impl);
            for (Integer key : ends.keys) {
                map.put(key, key);
            }
        }
    }
}
