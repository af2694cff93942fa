package io.polylog.queue;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.Collections;
import java.util.Queue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One thread turning over a long queue, at two sizes. */
@Table(
        id = "queue-scale",
        title = "A long queue, Mops/s",
        ratio = Table.Ratio.HIGHER_IS_BETTER,
        chart = Table.Chart.BARS)
@State(Scope.Benchmark)
public class QueueScale extends Timed {
    @Param({Queues.WAIT_FREE, Queues.JDK})
    public String impl;

    @Param({"100000", "1000000"})
    public int size;

    private Queue<String> queue;

    @Setup
    public void fill() {
        queue = Queues.create(impl);
        queue.addAll(Collections.nCopies(size, impl));
    }

    @Benchmark
    @Row("poll, offer; {size} elements")
    @OperationsPerInvocation(2)
    public boolean rotate() {
        return queue.offer(queue.poll());
    }
}
