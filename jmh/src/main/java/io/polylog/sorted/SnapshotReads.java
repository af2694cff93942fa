package io.polylog.sorted;

import edu.stanford.ppl.concurrent.SnapTreeMap;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One thread puts and removes, while another reads one instant after another. The map has 100,000 entries. */
@Table(
        id = "sorted-snapshot-reads",
        title = "An updater beside a reader, thousands of calls a second",
        metrics = {"update", "read"},
        ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Group)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class SnapshotReads extends Timed {
    private static final String LOCKED = "TreeMap under a read-write lock";
    private static final String SHORT_RANGE = "scans of 100 keys, by a snapshot of their range";
    private static final String SHORT_SCAN = "scans of 100 keys";
    private static final String LONG_SCAN = "scans of 10,000 keys";
    private static final String RANK = "ranks";

    @Param({Maps.TREE, Maps.SNAP_TREE, LOCKED})
    public String impl;

    @Param({SHORT_RANGE, SHORT_SCAN, LONG_SCAN, RANK})
    public String query;

    private final Integer[] keys = Maps.integers(200_000);

    /** Low enough that every scan is whole. */
    private final Integer[] starts = Maps.integers(170_000);

    private NavigableMap<Integer, Integer> map;
    private ReadWriteLock lock;
    private int length;
    private boolean isBounded;

    @Setup
    public void setUp() {
        lock = impl.equals(LOCKED) ? new ReentrantReadWriteLock() : null;
        map = lock == null ? Maps.named(impl) : new TreeMap<>();
        Maps.fillHalf(map, keys);
        length = query.equals(RANK) ? 0 : query.equals(LONG_SCAN) ? 10_000 : 100;
        isBounded = query.equals(SHORT_RANGE);
    }

    @Benchmark
    @Group("beside")
    @Row("{query}")
    public Object update() {
        if (lock == null) {
            return Maps.putOrRemove(map, Maps.any(keys));
        }
        lock.writeLock().lock();
        try {
            return Maps.putOrRemove(map, Maps.any(keys));
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** Under the lock it reads the map in place, which is faster than any copy. */
    @Benchmark
    @Group("beside")
    public int read() {
        Integer key = Maps.any(starts);
        if (map instanceof ChromaticTreeMap<Integer, Integer> tree) {
            return ask(isBounded ? tree.subMap(key, limit(key)).snapshot() : tree.snapshot(), key);
        }
        if (map instanceof SnapTreeMap<Integer, Integer> other) {
            return ask(other.clone(), key);
        }
        lock.readLock().lock();
        try {
            return ask(map, key);
        } finally {
            lock.readLock().unlock();
        }
    }

    /** The map is half full, so this is about {@link #length} keys on. */
    private Integer limit(Integer key) {
        return keys[key + 2 * length];
    }

    private int ask(NavigableMap<Integer, Integer> instant, Integer key) {
        if (isBounded) {
            return Maps.sum(instant.subMap(key, limit(key)).values(), Integer.MAX_VALUE);
        }
        if (length > 0) {
            return Maps.sum(instant.tailMap(key).values(), length);
        }
        return instant instanceof MapSnapshot<Integer, Integer> ranked
                ? ranked.rank(key)
                : instant.headMap(key).size();
    }
}
