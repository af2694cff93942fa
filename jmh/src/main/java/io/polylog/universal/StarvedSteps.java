package io.polylog.universal;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.steps.Experiment;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Steps of one update when a rival completes two between any two of them. */
@Table(id = "universal-starved", title = "Steps of one update", metrics = "count")
@State(Scope.Benchmark)
public class StarvedSteps extends Counted {
    @Param({Updates.F, Updates.JDK, Updates.S, Updates.LS, Updates.BLS})
    public String impl;

    @Benchmark
    @Row("starved")
    public void starved(Count steps) {
        steps.count = (double) Experiment.run(Updates.Starve.class, impl, 0).worstSteps();
    }
}
