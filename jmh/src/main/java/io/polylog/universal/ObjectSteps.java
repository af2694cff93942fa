package io.polylog.universal;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.steps.Experiment;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Steps of one update of an immutable state when all threads move in lockstep. */
@Table(
        id = "universal-object-steps",
        title = "Worst steps of one updateAndGet",
        metrics = "worstSteps",
        chart = Table.Chart.LINES)
@State(Scope.Benchmark)
public class ObjectSteps extends Counted {
    @Param(Updates.F)
    public String impl;

    @Param({"16", "128", "1024"})
    public int threads;

    @Benchmark
    @Row("{threads} threads")
    public void lockstep(Steps steps) {
        steps.record(Experiment.run(Updates.Lockstep.class, impl, threads));
    }
}
