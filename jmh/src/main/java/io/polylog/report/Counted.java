package io.polylog.report;

import io.polylog.steps.Cost;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The base of benchmarks that count rather than time. A count is the same in every run, so each runs once. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(
        value = 1,
        jvmArgsPrepend = {"-Djdk.attach.allowAttachSelf", "-Djol.magicFieldOffset=true"})
public abstract class Counted {
    /** The counters of a scheduled run. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Steps {
        public double worstSteps;
        public double meanSteps;
        public double worstCas;

        public void record(Cost cost) {
            worstSteps = (double) cost.worstSteps();
            meanSteps = cost.meanSteps();
            worstCas = (double) cost.worstCas();
        }
    }

    /** Any other count. A negative one is shown as "never ends". */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Count {
        public double count;
    }
}
