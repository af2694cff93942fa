package io.polylog.queue;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.steps.Cost;
import io.polylog.steps.Experiment;
import io.polylog.steps.Schedules;
import io.polylog.steps.StepLoader;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Steps of one offer or poll under the scheduler. */
@Table(
        id = "queue-steps",
        title = "Worst steps of one offer or poll, in lockstep",
        methods = "lockstep",
        metrics = "worstSteps",
        chart = Table.Chart.LINES)
@Table(
        id = "queue-cas",
        title = "Worst CAS count of one offer or poll, in lockstep",
        methods = "lockstep",
        metrics = "worstCas")
@Table(id = "queue-starved", title = "Steps of a starved operation", methods = "starved.*", metrics = "count")
@State(Scope.Benchmark)
public class QueueSteps extends Counted {
    @Param({Queues.WAIT_FREE, Queues.JDK})
    public String impl;

    /** The number of threads. */
    @State(Scope.Benchmark)
    public static class Contention {
        @Param({"4", "16", "64", "256", "1024"})
        public int threads;
    }

    @Benchmark
    @Row("{threads} threads")
    public void lockstep(Contention contention, Steps steps) {
        steps.record(Experiment.run(Lockstep.class, impl, contention.threads));
    }

    @Benchmark
    @Row("offer")
    public void starvedOffer(Count count) {
        count.count = (double) Experiment.run(Starved.class, impl, 0).worstSteps();
    }

    @Benchmark
    @Row("poll")
    public void starvedPoll(Count count) {
        count.count = (double) Experiment.run(Starved.class, impl, 4 * Schedules.STARVATION_LIMIT)
                .worstSteps();
    }

    /** Each thread offers once and polls once. */
    static final class Lockstep implements Experiment {
        @Override
        public Cost measure(String subject, int threads) {
            Queue<Integer> queue = instrumented(subject);
            return Schedules.lockstep(threads, 2, (thread, operation) -> offerOrPoll(queue, operation == 0));
        }

        static void offerOrPoll(Queue<Integer> queue, boolean offer) {
            if (offer) {
                queue.offer(0);
            } else {
                queue.poll();
            }
        }

        @SuppressWarnings("unchecked")
        static Queue<Integer> instrumented(String subject) {
            return subject.equals(Queues.JDK)
                    ? (Queue<Integer>) StepLoader.newTwinOf(ConcurrentLinkedQueue.class)
                    : Queues.create(subject);
        }
    }

    /** Victim and rival both offer if the queue starts empty, and otherwise both poll. */
    static final class Starved implements Experiment {
        @Override
        public Cost measure(String subject, int size) {
            Queue<Integer> queue = Lockstep.instrumented(subject);
            for (int element = 0; element < size; element++) {
                queue.offer(element);
            }
            Runnable operation = () -> Lockstep.offerOrPoll(queue, size == 0);
            long steps = Schedules.starve(operation, index -> operation.run()).orElse(-1);
            return new Cost(1, steps, steps, 0);
        }
    }
}
