package io.polylog.universal;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.steps.Experiment;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Steps of one update when all threads move in lockstep. */
@Table(id = "universal-steps", title = "Worst steps of one update", metrics = "worstSteps", chart = Table.Chart.LINES)
@State(Scope.Benchmark)
public class VariantSteps extends Counted {
    @Param({Updates.F, Updates.JDK, Updates.S, Updates.LS, Updates.BLS})
    public String impl;

    @Param({"4", "16", "64"})
    public int threads;

    @Benchmark
    @Row("{threads} threads")
    public void lockstep(Steps steps) {
        steps.record(Experiment.run(Updates.Lockstep.class, impl, threads));
    }
}
