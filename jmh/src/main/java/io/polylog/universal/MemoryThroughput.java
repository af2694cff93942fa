package io.polylog.universal;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntBinaryOperator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Moves one unit between two random words of a state in which every block has been written. */
@Table(
        id = "universal-memory",
        title = "Transfers between two words, thousands a second",
        ratio = Table.Ratio.HIGHER_IS_BETTER,
        chart = Table.Chart.LOG_BARS)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@State(Scope.Benchmark)
public class MemoryThroughput extends Timed {
    private static final int MILLION = 1_000_000;

    @Param({"WaitFreeMemory", "CopyOnWriteObject", "ReentrantLock"})
    public String impl;

    @Benchmark
    @Row(value = "100,000 words, 1 thread", order = 1)
    public int tenth(Tenth accounts) {
        return accounts.transfer();
    }

    @Benchmark
    @Row(value = "1,000,000 words, 1 thread", order = 2)
    public int million(Million accounts) {
        return accounts.transfer();
    }

    @Benchmark
    @Threads(2)
    @Row(value = "1,000,000 words, 2 threads", order = 3)
    public int millionContended(Million accounts) {
        return accounts.transfer();
    }

    /** A state of some size. */
    public abstract static class Accounts {
        private int size;
        private IntBinaryOperator transfer;

        final void create(String impl, int words) {
            size = words;
            transfer = switch (impl) {
                case "WaitFreeMemory" -> inBlocks(words);
                case "CopyOnWriteObject" -> copiedWhole(words);
                case "ReentrantLock" -> locked(words);
                default -> throw new IllegalArgumentException(impl);
            };
        }

        final int transfer() {
            ThreadLocalRandom random = ThreadLocalRandom.current();
            return transfer.applyAsInt(random.nextInt(size), random.nextInt(size));
        }
    }

    /** A hundred thousand words. */
    @State(Scope.Benchmark)
    public static class Tenth extends Accounts {
        @Setup
        public void fill(MemoryThroughput benchmark) {
            create(benchmark.impl, MILLION / 10);
        }
    }

    /** A million words. */
    @State(Scope.Benchmark)
    public static class Million extends Accounts {
        @Setup
        public void fill(MemoryThroughput benchmark) {
            create(benchmark.impl, MILLION);
        }
    }

    private static IntBinaryOperator inBlocks(int size) {
        WaitFreeMemory memory = WaitFreeMemory.ofSize(size);
        memory.execute(words -> {
            for (int address = 0; address < size; address++) {
                words.set(address, 0);
            }
        });
        return (from, to) -> memory.update(words -> {
            words.addAndGet(from, -1);
            return (int) words.addAndGet(to, 1);
        });
    }

    private static IntBinaryOperator copiedWhole(int size) {
        CopyOnWriteObject<long[]> object = CopyOnWriteObject.of(new long[size], long[]::clone);
        return (from, to) -> object.update(words -> move(words, from, to));
    }

    private static IntBinaryOperator locked(int size) {
        long[] words = new long[size];
        ReentrantLock lock = new ReentrantLock();
        return (from, to) -> {
            lock.lock();
            try {
                return move(words, from, to);
            } finally {
                lock.unlock();
            }
        };
    }

    private static int move(long[] words, int from, int to) {
        words[from]--;
        return (int) ++words[to];
    }
}
