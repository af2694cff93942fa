package io.polylog.snapshot;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** {@code MaxRegister.write} against {@code AtomicLong.accumulateAndGet(value, Math::max)}. */
@Table(
        id = "snapshot-max-register",
        title = "Writes of a max register, Mops/s",
        ratio = Table.Ratio.HIGHER_IS_BETTER,
        chart = Table.Chart.BARS)
@State(Scope.Benchmark)
public class MaxRegisterThroughput extends Timed {
    @Param({"MaxRegister", "AtomicLong"})
    public String impl;

    private LongConsumer write;
    private LongSupplier read;

    /** One thread's values. */
    @State(Scope.Thread)
    public static class Source {
        long last;
    }

    @Setup
    public void create() {
        if (impl.equals("MaxRegister")) {
            MaxRegister register = new MaxRegister(0);
            write = register::write;
            read = register::read;
        } else {
            AtomicLong atomic = new AtomicLong();
            write = value -> atomic.accumulateAndGet(value, Math::max);
            read = atomic::get;
        }
    }

    @Benchmark
    @Row("always a new maximum, 1 thread")
    public void rising(Source source) {
        write.accept(++source.last);
    }

    @Benchmark
    @Threads(2)
    @Row(value = "read, then write one more, 2 threads", order = 1)
    public void racing() {
        write.accept(read.getAsLong() + 1);
    }

    @Benchmark
    @Threads(2)
    @Row(value = "scattered values, seldom a maximum, 2 threads", order = 2)
    public void scattered(Source source) {
        source.last += 0x9E3779B97F4A7C15L;
        write.accept(source.last);
    }
}
