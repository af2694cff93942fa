package io.polylog.snapshot;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One thread scans 64 components while another updates them in turn, both as fast as they can. */
@Table(
        id = "snapshot-scan",
        title = "A scanner beside a writer, 64 components, Mops/s",
        methods = "scanning",
        metrics = {"scan", "update"},
        ratio = Table.Ratio.HIGHER_IS_BETTER,
        chart = Table.Chart.LOG_BARS)
@Table(
        id = "snapshot-scan-and-sum",
        title = "The same, reading every value, Mops/s",
        methods = "summing",
        metrics = {"sum", "write"},
        ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Group)
public class SnapshotThroughput extends Timed {
    private static final int COMPONENTS = 64;

    @Param({Subjects.ATOMIC, Subjects.LOCKED, Subjects.REGISTER})
    public String impl;

    private Snapshot<Integer> snapshot;

    /** The writer's position, away from the scanner's cache lines. */
    @State(Scope.Thread)
    public static class Turn {
        int count;
    }

    @Setup
    public void create() {
        snapshot = Subjects.create(impl, COMPONENTS);
    }

    @Benchmark
    @Group("scanning")
    @Row("")
    public List<Integer> scan() {
        return snapshot.scan();
    }

    @Benchmark
    @Group("scanning")
    public void update(Turn turn) {
        int count = turn.count++;
        // Values from Integer's cache, so that boxing allocates nothing.
        snapshot.update(count & (COMPONENTS - 1), count & 127);
    }

    @Benchmark
    @Group("summing")
    @Row("")
    public int sum() {
        int sum = 0;
        for (int value : snapshot.scan()) {
            sum += value;
        }
        return sum;
    }

    @Benchmark
    @Group("summing")
    public void write(Turn turn) {
        update(turn);
    }
}
