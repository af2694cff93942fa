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

/** Amortized steps under the {@link Adversary}, as the contention grows. */
@Table(
        id = "sorted-steps-contention",
        title = "Amortized steps an update, 100,000 entries",
        metrics = "meanSteps",
        chart = Table.Chart.LINES)
@State(Scope.Benchmark)
public class StepsByContention extends Counted {
    @Param({Adversary.BACKTRACKING, Adversary.RESTARTING})
    public String impl;

    @Param({"1", "4", "16", "64"})
    public int threads;

    @Benchmark
    @Row("{threads} threads")
    public void contended(Steps steps) {
        steps.record(Experiment.run(Crowd.class, impl, threads));
    }

    static final class Crowd extends Adversary {
        @Override
        public Cost measure(String subject, int threads) {
            return run(subject, threads, 100_000);
        }
    }
}
