package io.polylog.queue;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** What waiting costs: the time to wake a parked consumer, and the CPU of a pool with little or nothing to do. */
@Table(id = "parking-waits", title = "The cost of waiting, µs", metrics = "count")
@State(Scope.Benchmark)
@Fork(5)
public class ParkingWaits extends Counted {
    private static final int WAKE_UPS = 2000;
    private static final long PAUSE_NANOS = 200_000;
    private static final int WORKERS = 8;
    private static final int WINDOW_MILLIS = 400;

    @Param({BlockingQueues.PARKING, BlockingQueues.LINKED, BlockingQueues.DISRUPTOR})
    public String impl;

    @Benchmark
    @Row(value = "from a put to the return of a parked take, median", order = 1)
    public void wakeUp(Count result) throws InterruptedException {
        BlockingQueue<Long> queue = BlockingQueues.create(impl);
        Thread producer = new Thread(() -> {
            for (int i = 0; i < WAKE_UPS; i++) {
                LockSupport.parkNanos(PAUSE_NANOS);
                queue.add(System.nanoTime());
            }
        });
        producer.start();
        long[] delays = new long[WAKE_UPS];
        for (int i = 0; i < WAKE_UPS; i++) {
            long sent = queue.take();
            delays[i] = System.nanoTime() - sent;
        }
        Arrays.sort(delays);
        result.count = delays[WAKE_UPS / 2] / 1e3;
    }

    @Benchmark
    @Row(value = "CPU in each second of an idle pool of 8", order = 2)
    public void idlePool(Count result) throws InterruptedException {
        result.count = workersCpuPerSecond(false);
    }

    @Benchmark
    @Row(value = "the same, with an empty task each millisecond", order = 3)
    public void trickle(Count result) throws InterruptedException {
        result.count = workersCpuPerSecond(true);
    }

    private double workersCpuPerSecond(boolean withTasks) throws InterruptedException {
        List<Thread> workers = new CopyOnWriteArrayList<>();
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(WORKERS, WORKERS, 0, TimeUnit.SECONDS, BlockingQueues.create(impl), task -> {
                    Thread worker = new Thread(task);
                    workers.add(worker);
                    return worker;
                });
        pool.prestartAllCoreThreads();
        feed(pool, withTasks);
        long start = System.nanoTime();
        long before = cpuNanos(workers);
        feed(pool, withTasks);
        double share = (double) (cpuNanos(workers) - before) / (System.nanoTime() - start);
        pool.shutdownNow();
        return share * 1e6;
    }

    private static void feed(ThreadPoolExecutor pool, boolean withTasks) throws InterruptedException {
        for (int millis = 0; millis < WINDOW_MILLIS; millis++) {
            if (withTasks) {
                pool.execute(() -> {});
            }
            Thread.sleep(1);
        }
    }

    private static long cpuNanos(List<Thread> threads) {
        return threads.stream()
                .mapToLong(thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()))
                .sum();
    }
}
