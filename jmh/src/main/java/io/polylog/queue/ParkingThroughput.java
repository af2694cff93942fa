package io.polylog.queue;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Control;

/** Blocking queues: an operation is a put or a take, or in the pool a whole task. */
@Table(
        id = "parking-throughput",
        title = "Blocking queues, Mops/s",
        ratio = Table.Ratio.HIGHER_IS_BETTER,
        chart = Table.Chart.BARS)
@State(Scope.Benchmark)
public class ParkingThroughput extends Timed {
    private static final Runnable TASK = ParkingThroughput::doNothing;
    private static final int BURST = 1000;
    private static final int TASKS = 10_000;

    @Param({BlockingQueues.PARKING, BlockingQueues.LINKED, BlockingQueues.DISRUPTOR, BlockingQueues.TRANSFER})
    public String impl;

    private BlockingQueue<Runnable> queue;

    /** Starts no thread until it gets a task. */
    private ThreadPoolExecutor pool;

    @Setup
    public void create() {
        queue = BlockingQueues.create(impl);
        pool = new ThreadPoolExecutor(2, 2, 0, TimeUnit.SECONDS, queue);
    }

    private static void doNothing() {}

    @TearDown
    public void stop() {
        pool.shutdownNow();
    }

    @Benchmark
    @Row(value = "offer, poll; 1 thread", order = 1)
    @OperationsPerInvocation(2)
    public Runnable nobodyWaiting() {
        queue.offer(TASK);
        return queue.poll();
    }

    @Benchmark
    @Row(value = "one puts, one takes", order = 2)
    @Group("handOff")
    @OperationsPerInvocation(BURST)
    public void put(Backlog backlog, Control control) throws InterruptedException {
        for (int left = backlog.awaitRoom(control) ? BURST : 0; left > 0; left--) {
            queue.put(TASK);
        }
    }

    @Benchmark
    @Group("handOff")
    @OperationsPerInvocation(BURST)
    public void take(Backlog backlog, Control control) throws InterruptedException {
        for (int left = backlog.awaitBurst(control) ? BURST : 0; left > 0; left--) {
            queue.take();
        }
    }

    @Benchmark
    @Row(value = "empty tasks through a pool of 2", order = 3)
    @OperationsPerInvocation(TASKS)
    public void fixedPool() throws InterruptedException {
        for (int i = 1; i < TASKS; i++) {
            pool.execute(TASK);
        }
        CountDownLatch last = new CountDownLatch(1);
        pool.execute(last::countDown);
        last.await();
    }
}
