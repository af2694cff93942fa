package io.polylog.queue;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Removals from the middle, a scan of what they leave, and the smallest bulk operations. */
@Table(id = "queue-removal", title = "Removals and scans, µs", ratio = Table.Ratio.LOWER_IS_BETTER)
@BenchmarkMode(Mode.AverageTime)
@State(Scope.Benchmark)
public class QueueRemoval extends Timed {
    private static final String OURS = "Polylog";
    private static final List<Integer> ELEMENTS =
            IntStream.range(0, 20_000).boxed().toList();
    private static final List<Integer> PAIR = List.of(1, 2);

    @Param({OURS, "JDK"})
    public String impl;

    private Queue<Integer> thinned;
    private Queue<Integer> hundred;
    private Queue<Integer> single;

    @Setup
    public void create() {
        thinned = queueOf(ELEMENTS);
        thinned.removeIf(element -> element % 2 == 0);
        hundred = queueOf(ELEMENTS.subList(0, 100));
        single = queueOf(ELEMENTS.subList(0, 1));
    }

    /** A new queue for each invocation. */
    @State(Scope.Thread)
    public static class Full {
        private Queue<Integer> queue;

        @Setup(Level.Invocation)
        public void fill(QueueRemoval benchmark) {
            queue = benchmark.queueOf(ELEMENTS);
        }
    }

    /** A pool without threads, whose queue is filled again for each invocation. */
    @State(Scope.Thread)
    public static class Pool {
        private final Runnable live = new FutureTask<>(() -> null);
        private final FutureTask<?> cancelled = new FutureTask<>(() -> null);
        private ThreadPoolExecutor pool;

        @Setup(Level.Invocation)
        public void fill(QueueRemoval benchmark) {
            cancelled.cancel(false);
            BlockingQueue<Runnable> tasks =
                    benchmark.impl.equals(OURS) ? new ParkingQueue<>() : new LinkedBlockingQueue<>();
            IntStream.range(0, 200_000).forEach(i -> tasks.add(i % 2 == 0 ? live : cancelled));
            pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, tasks);
        }
    }

    @Benchmark
    @Row(value = "`purge` of 200,000 tasks, every second one cancelled", order = 1)
    public void purge(Pool pool) {
        pool.pool.purge();
    }

    @Benchmark
    @Row(value = "`removeIf`, every second of 20,000", order = 2)
    public boolean removeIf(Full full) {
        return full.queue.removeIf(element -> element % 2 == 0);
    }

    @Benchmark
    @Row(value = "the same with an iterator", order = 3)
    public void iterator(Full full) {
        for (Iterator<Integer> iterator = full.queue.iterator(); iterator.hasNext(); ) {
            if (iterator.next() % 2 == 0) {
                iterator.remove();
            }
        }
    }

    @Benchmark
    @Row(value = "`contains` over the 10,000 that are left", order = 4)
    public boolean contains() {
        return thinned.contains(0);
    }

    @Benchmark
    @Row(value = "1,000 times, `remove` any of 100 and offer it", order = 5)
    public void anywhere() {
        for (int i = 0; i < 1000; i++) {
            Integer element = ThreadLocalRandom.current().nextInt(100);
            hundred.remove(element);
            hundred.offer(element);
        }
    }

    @Benchmark
    @Row(value = "20,000 times, `remove` the second element", order = 6)
    public void second(Full full) {
        for (int i = 1; i < ELEMENTS.size(); i++) {
            full.queue.remove(ELEMENTS.get(i));
        }
    }

    @Benchmark
    @Row(value = "1,000 times, offer an element behind one that stays and `remove` it", order = 7)
    public void resident() {
        for (int i = 1; i <= 1000; i++) {
            single.offer(ELEMENTS.get(i));
            single.remove(ELEMENTS.get(i));
        }
    }

    @Benchmark
    @Row(value = "1,000 times, `addAll` of two and `clear`", order = 8)
    public void bulk() {
        for (int i = 0; i < 1000; i++) {
            single.addAll(PAIR);
            single.clear();
        }
    }

    private Queue<Integer> queueOf(List<Integer> elements) {
        Queue<Integer> queue = Queues.create(impl.equals(OURS) ? Queues.WAIT_FREE : Queues.JDK);
        elements.forEach(queue::offer);
        return queue;
    }
}
