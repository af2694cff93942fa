package io.polylog.snapshot;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jol.info.GraphLayout;

/** Everything that is reachable from a snapshot of 64 components, whose values are all one object. */
@Table(id = "snapshot-memory", title = "Bytes of 64 components", metrics = "count")
@State(Scope.Benchmark)
public class SnapshotMemory extends Counted {
    private static final int COMPONENTS = 64;

    @Param({Subjects.ATOMIC, Subjects.REGISTER})
    public String impl;

    @Param({"1000", "10000"})
    public int updates;

    @Benchmark
    @Row("after {updates} updates")
    public void bytes(Count bytes) {
        Snapshot<Integer> snapshot = Subjects.create(impl, COMPONENTS);
        for (int i = 0; i < updates; i++) {
            snapshot.update(i % COMPONENTS, 0);
        }
        bytes.count = (double) GraphLayout.parseInstance(snapshot).totalSize();
    }
}
