package io.polylog.queue;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.Control;

/** An offer is one operation, and so is a poll that returns an element. */
@Table(
        id = "queue-throughput",
        title = "Offers and polls, Mops/s",
        ratio = Table.Ratio.HIGHER_IS_BETTER,
        chart = Table.Chart.BARS)
@Table(
        id = "queue-allocation",
        title = "Bytes allocated an operation",
        metrics = "gc.alloc.rate.norm",
        methods = "alone|bursts|twoThreads")
@State(Scope.Benchmark)
public class QueueThroughput extends Timed {
    private static final Object ELEMENT = new Object();
    private static final int BURST = 1000;

    /** Up to about 100 ns. */
    private static final int WORK_TOKENS = 64;

    @Param({Queues.WAIT_FREE, Queues.JDK, Queues.JCTOOLS})
    public String impl;

    private Queue<Object> queue;

    @Setup
    public void create() {
        queue = Queues.create(impl);
    }

    @Benchmark
    @Row(value = "offer, poll; 1 thread", order = 1)
    @OperationsPerInvocation(2)
    public Object alone() {
        queue.offer(ELEMENT);
        return queue.poll();
    }

    @Benchmark
    @Row(value = "1,000 offers, 1,000 polls; 1 thread", order = 2)
    @OperationsPerInvocation(2 * BURST)
    public void bursts(Blackhole sink) {
        for (int i = 0; i < BURST; i++) {
            queue.offer(ELEMENT);
        }
        for (int i = 0; i < BURST; i++) {
            sink.consume(queue.poll());
        }
    }

    @Benchmark
    @Row(value = "offer, poll; 2 threads", order = 3)
    @OperationsPerInvocation(2)
    @Threads(2)
    public Object twoThreads() {
        return alone();
    }

    @Benchmark
    @Row(value = "the same with work between", order = 4)
    @OperationsPerInvocation(2)
    @Threads(2)
    public Object withWork() {
        queue.offer(ELEMENT);
        Blackhole.consumeCPU(ThreadLocalRandom.current().nextInt(WORK_TOKENS));
        Object head = queue.poll();
        Blackhole.consumeCPU(ThreadLocalRandom.current().nextInt(WORK_TOKENS));
        return head;
    }

    @Benchmark
    @Row(value = "producer to consumer, which keeps up", order = 5)
    @Group("near")
    @OperationsPerInvocation(BURST)
    public void produceNear(Backlog backlog, Control control) {
        produceIf(backlog.awaitRoom(1, control));
    }

    @Benchmark
    @Group("near")
    @OperationsPerInvocation(BURST)
    public void consumeNear(Backlog backlog, Control control) {
        consumeIf(backlog.awaitBurst(control));
    }

    @Benchmark
    @Row(value = "producer to consumer, far behind", order = 6)
    @Group("far")
    @OperationsPerInvocation(BURST)
    public void produceFar(Backlog backlog, Control control) {
        produceIf(backlog.awaitRoom(control));
    }

    @Benchmark
    @Group("far")
    @OperationsPerInvocation(BURST)
    public void consumeFar(Backlog backlog, Control control) {
        consumeIf(backlog.awaitBurst(50, control));
    }

    /** The compiler gets a fraction of a core beside these threads, so it needs longer. */
    @Benchmark
    @Row(value = "offer, poll; 8 threads", order = 7)
    @Warmup(iterations = 15, time = 300, timeUnit = TimeUnit.MILLISECONDS)
    @OperationsPerInvocation(2)
    @Threads(8)
    public Object eightThreads() {
        return alone();
    }

    private void produceIf(boolean allowed) {
        for (int i = 0; allowed && i < BURST; i++) {
            queue.offer(ELEMENT);
        }
    }

    private void consumeIf(boolean allowed) {
        for (int taken = 0; allowed && taken < BURST; ) {
            if (queue.poll() != null) {
                taken++;
            } else {
                Thread.onSpinWait();
            }
        }
    }
}
