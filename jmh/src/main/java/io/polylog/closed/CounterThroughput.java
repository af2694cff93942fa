package io.polylog.closed;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Threads increment one counter, with no work in between. */
@Table(id = "closed-counter", title = "getAndIncrement, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
public class CounterThroughput extends Timed {
    @Param({"WaitFreeLong", "AtomicLong", "ReentrantLock"})
    public String impl;

    private LongSupplier counter;

    @Setup
    public void create() {
        counter = switch (impl) {
            case "WaitFreeLong" -> new WaitFreeLong()::getAndIncrement;
            case "AtomicLong" -> new AtomicLong()::getAndIncrement;
            default -> new LockedCounter();
        };
    }

    @Benchmark
    @Row("1 thread")
    public long alone() {
        return counter.getAsLong();
    }

    @Benchmark
    @Threads(2)
    @Row(value = "2 threads", order = 1)
    public long twoThreads() {
        return counter.getAsLong();
    }

    private static final class LockedCounter implements LongSupplier {
        private final ReentrantLock lock = new ReentrantLock();
        private long count;

        @Override
        public long getAsLong() {
            lock.lock();
            try {
                return count++;
            } finally {
                lock.unlock();
            }
        }
    }
}
