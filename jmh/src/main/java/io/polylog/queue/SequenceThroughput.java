package io.polylog.queue;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** The log beside an array list under a lock, on two threads. Each iteration starts from a million elements. */
@Table(id = "sequence-throughput", title = "A log, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
@Threads(2)
public class SequenceThroughput extends Timed {
    private static final int SIZE = 1_000_000;

    @Param({"WaitFreeSequence", "synchronized ArrayList"})
    public String impl;

    private ToIntFunction<String> append;
    private IntFunction<String> get;

    @Setup(Level.Iteration)
    public void fill() {
        if (impl.equals("WaitFreeSequence")) {
            WaitFreeSequence<String> sequence = new WaitFreeSequence<>();
            append = sequence::append;
            get = sequence::get;
        } else {
            LockedLog log = new LockedLog();
            append = log::append;
            get = log::get;
        }
        for (int i = 0; i < SIZE; i++) {
            append();
        }
    }

    @Benchmark
    @Row("append")
    public int append() {
        return append.applyAsInt(impl);
    }

    @Benchmark
    @Row("get at random")
    public String get() {
        return get.apply(ThreadLocalRandom.current().nextInt(SIZE));
    }

    private static final class LockedLog {
        private final List<String> elements = new ArrayList<>();

        synchronized int append(String element) {
            elements.add(element);
            return elements.size() - 1;
        }

        synchronized String get(int index) {
            return elements.get(index);
        }
    }
}
