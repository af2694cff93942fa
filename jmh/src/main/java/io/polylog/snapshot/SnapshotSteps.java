package io.polylog.snapshot;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.steps.Actor;
import io.polylog.steps.Cost;
import io.polylog.steps.Experiment;
import io.polylog.steps.Scheduler;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * The worst steps of an operation with n components. For updates, n writers take short turns; a scanner sees an update
 * complete between any two of its steps. The last column is the paper's bound without its constant: log³ n and log² n.
 */
@Table(
        id = "snapshot-update-steps",
        title = "Worst steps of an update",
        methods = "update",
        metrics = "count",
        chart = Table.Chart.LINES)
@Table(id = "snapshot-scan-steps", title = "Worst steps of a scan", methods = "scan", metrics = "count")
@State(Scope.Benchmark)
public class SnapshotSteps extends Counted {
    private static final String BOUND = "Order of the bound";

    @Param({Subjects.ATOMIC, Subjects.REGISTER, BOUND})
    public String impl;

    @Param({"4", "16", "64"})
    public int components;

    @Benchmark
    @Row("{components} components")
    public void update(Count steps) {
        steps.count = measure(Updates.class, 3);
    }

    @Benchmark
    @Row("{components} components")
    public void scan(Count steps) {
        steps.count = measure(Scans.class, 2);
    }

    private double measure(Class<? extends Experiment> experiment, int exponent) {
        return impl.equals(BOUND)
                ? Math.pow(Integer.numberOfTrailingZeros(components), exponent)
                : (double) Experiment.run(experiment, impl, components).worstSteps();
    }

    static final class Updates implements Experiment {
        @Override
        public Cost measure(String subject, int components) {
            Snapshot<Integer> snapshot = Subjects.create(subject, components);
            // A turn is a fraction of a level's work in either snapshot; single steps would take a minute.
            int turn = subject.equals(Subjects.ATOMIC) ? 1 : 100;
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> writers = new ArrayList<>();
                for (int i = 0; i < components; i++) {
                    int component = i;
                    writers.add(scheduler.spawn(2, value -> snapshot.update(component, value)));
                }
                while (!writers.isEmpty()) {
                    writers.removeIf(writer -> writer.step(turn));
                }
                return scheduler.cost();
            }
        }
    }

    /** An update completes between any two steps of the scanner. */
    static final class Scans implements Experiment {
        @Override
        public Cost measure(String subject, int components) {
            Snapshot<Integer> snapshot = Subjects.create(subject, components);
            try (Scheduler scheduler = new Scheduler()) {
                Actor scanner = scheduler.spawn(8, index -> snapshot.scan());
                for (int value = 0; !scanner.step(1); value++) {
                    snapshot.update(value % components, value);
                }
                return scanner.cost();
            }
        }
    }
}
