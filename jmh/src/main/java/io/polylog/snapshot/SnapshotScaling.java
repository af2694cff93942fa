package io.polylog.snapshot;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What ten times the components cost one thread that updates and then scans. */
@Table(id = "snapshot-scaling", title = "An update and a scan, 1 thread, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Thread)
public class SnapshotScaling extends Timed {
    @Param({Subjects.ATOMIC, Subjects.LOCKED})
    public String impl;

    @Param({"64", "640"})
    public int components;

    private Snapshot<Integer> snapshot;
    private int next;

    @Setup
    public void create() {
        snapshot = Subjects.create(impl, components);
    }

    @Benchmark
    @Row("{components} components")
    public List<Integer> updateAndScan() {
        next = next + 1 == components ? 0 : next + 1;
        snapshot.update(next, next & 127);
        return snapshot.scan();
    }
}
