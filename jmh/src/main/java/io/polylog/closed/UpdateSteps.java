package io.polylog.closed;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.steps.Cost;
import io.polylog.steps.Experiment;
import io.polylog.steps.Schedules;
import java.util.function.IntConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Steps of one update of each object, when all threads move in lockstep and when a rival starves it. */
@Table(
        id = "closed-steps",
        title = "Worst steps of one update",
        methods = "lockstep",
        metrics = "worstSteps",
        chart = Table.Chart.LINES)
@Table(id = "closed-starved", title = "Steps of one update", methods = "starved", metrics = "count")
@State(Scope.Benchmark)
public class UpdateSteps extends Counted {
    @Param({
        "WaitFreeLong",
        "CAS loop",
        "ClosedObject",
        "WaitFreeBits",
        "WaitFreeFlag",
        "WaitFreeReference",
        "WaitFreePair"
    })
    public String impl;

    /** How many threads move in lockstep. */
    @State(Scope.Benchmark)
    public static class Crowd {
        @Param({"16", "64", "256"})
        public int threads;
    }

    @Benchmark
    @Row("{threads} threads")
    public void lockstep(Crowd crowd, Steps steps) {
        steps.record(Experiment.run(Lockstep.class, impl, crowd.threads));
    }

    @Benchmark
    @Row("starved")
    public void starved(Count steps) {
        steps.count = (double) Experiment.run(Starve.class, impl, 2).worstSteps();
    }

    static final class Lockstep implements Experiment {
        @Override
        public Cost measure(String subject, int threads) {
            IntConsumer update = Updates.of(subject);
            return Schedules.lockstep(threads, 1, (thread, operation) -> update.accept(thread));
        }
    }

    static final class Starve implements Experiment {
        @Override
        public Cost measure(String subject, int threads) {
            IntConsumer update = Updates.of(subject);
            long steps = Schedules.starve(() -> update.accept(1), update).orElse(-1);
            return new Cost(1, steps, steps, 0);
        }
    }
}
