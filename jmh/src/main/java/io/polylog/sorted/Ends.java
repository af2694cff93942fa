package io.polylog.sorted;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.NavigableMap;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Work at the ends of a map, where a skip list is at its best. */
@Table(id = "sorted-ends", title = "At the ends, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
public class Ends extends Timed {
    private static final int LARGE = 100_000;
    private static final int SMALL = 1000;

    @Param({Maps.TREE, Maps.SKIP_LIST})
    public String impl;

    private final Integer[] keys = Maps.integers(LARGE);
    private NavigableMap<Integer, Integer> growing;
    private int grown;

    @Setup
    public void setUp() {
        growing = Maps.named(impl);
    }

    @Benchmark
    @Row(value = "ascending puts, cleared at 100,000; 1 thread", order = 1)
    public Object ascending() {
        if (grown == LARGE) {
            growing.clear();
            grown = 0;
        }
        Integer key = keys[grown++];
        return growing.put(key, key);
    }

    @Benchmark
    @Row(value = "put the newest, poll the oldest; 1,000 entries; 1 thread", order = 2)
    public Object slideAlone(Small window) {
        window.append();
        return window.map.pollFirstEntry();
    }

    @Benchmark
    @Threads(2)
    @Row(value = "put the newest, poll the oldest; 100,000 entries; 2 threads", order = 3)
    public Object slideTogether(Large window) {
        window.append();
        return window.map.pollFirstEntry();
    }

    @Benchmark
    @Row(value = "append, and headMap(k).clear() after each 100; 1,000 entries; 1 thread", order = 4)
    public void trim(Small log) {
        long newest = log.append();
        if (newest % 100 == 0) {
            log.map.headMap(newest - SMALL).clear();
        }
    }

    @Benchmark
    @Row(value = "put the newest, poll the oldest of a tailMap; 1,000 entries; 1 thread", order = 5)
    public Object slideInTheMiddle(Small window) {
        window.append();
        return window.map.tailMap(SMALL / 2L, true).pollFirstEntry();
    }

    @Benchmark
    @Row(value = "firstKey(); 100,000 entries; 1 thread", order = 6)
    public Object firstKey(Large window) {
        return window.map.firstKey();
    }

    @Benchmark
    @Row(value = "keySet().iterator().next(); 100,000 entries; 1 thread", order = 7)
    public Object firstByIterator(Large window) {
        return window.map.keySet().iterator().next();
    }

    /** The latest ticks of a clock. */
    abstract static class Window {
        private final AtomicLong clock = new AtomicLong();
        NavigableMap<Long, Boolean> map;

        final void fill(String impl, int size) {
            map = Maps.named(impl);
            for (int i = 0; i < size; i++) {
                append();
            }
        }

        final long append() {
            long tick = clock.getAndIncrement();
            map.put(tick, true);
            return tick;
        }
    }

    /** A window that fits in the cache. */
    @State(Scope.Benchmark)
    public static class Small extends Window {
        @Setup
        public void setUp(Ends ends) {
            fill(ends.impl, SMALL);
        }
    }

    /** A window that does not. */
    @State(Scope.Benchmark)
    public static class Large extends Window {
        @Setup
        public void setUp(Ends ends) {
            fill(ends.impl, LARGE);
        }
    }
}
