package io.polylog.sorted;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.steps.Cost;
import io.polylog.steps.Experiment;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Amortized steps under the {@link Adversary}, as the map grows. */
@Table(
        id = "sorted-steps-size",
        title = "Amortized steps an update, 16 threads",
        metrics = "meanSteps",
        chart = Table.Chart.LINES)
@State(Scope.Benchmark)
public class StepsBySize extends Counted {
    @Param({Adversary.BACKTRACKING, Adversary.RESTARTING})
    public String impl;

    @Param({"1000", "10000", "100000", "1000000"})
    public int entries;

    @Benchmark
    @Row("{entries} entries")
    public void sized(Steps steps) {
        steps.record(Experiment.run(Growth.class, impl, entries));
    }

    static final class Growth extends Adversary {
        @Override
        public Cost measure(String subject, int entries) {
            return run(subject, 16, entries);
        }
    }
}
