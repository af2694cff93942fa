package io.polylog.closed;

import io.polylog.closed.WaitFreePair.Values;
import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Two threads update one object of each type, with no work in between, beside the nearest atomic class. */
@Table(id = "closed-types", title = "Two threads, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
@Threads(2)
public class TypesThroughput extends Timed {
    @Param({"Polylog", "JDK atomic"})
    public String impl;

    @Param({"user-defined saturating add", "multiply", "xor", "swap", "pair swap"})
    public String operation;

    private Runnable update;

    @Setup
    public void create() {
        update = impl.equals("Polylog") ? ours(operation) : theirs(operation);
    }

    @Benchmark
    @Row("{operation}")
    public void update() {
        update.run();
    }

    private static Runnable ours(String operation) {
        ClosedObject<Long, Saturating> object = ClosedObject.of(Saturating.TYPE, 0L);
        WaitFreeLong number = new WaitFreeLong(1);
        WaitFreeBits bits = new WaitFreeBits();
        WaitFreeReference<String> reference = new WaitFreeReference<>("old");
        WaitFreePair<String> pair = new WaitFreePair<>("x", "y");
        return switch (operation) {
            case "multiply" -> () -> number.getAndMultiply(3);
            case "xor" -> () -> bits.getAndXor(5);
            case "swap" -> () -> reference.getAndSet("new");
            case "pair swap" -> pair::swap;
            default -> () -> object.getAndApply(Saturating.STEP);
        };
    }

    private static Runnable theirs(String operation) {
        AtomicReference<Long> object = new AtomicReference<>(0L);
        AtomicLong number = new AtomicLong(1);
        AtomicReference<String> reference = new AtomicReference<>("old");
        AtomicReference<Values<String>> pair = new AtomicReference<>(new Values<>("x", "y"));
        return switch (operation) {
            case "multiply" -> () -> number.getAndUpdate(value -> value * 3);
            case "xor" -> () -> number.getAndUpdate(value -> value ^ 5);
            case "swap" -> () -> reference.getAndSet("new");
            case "pair swap" -> () -> pair.getAndUpdate(old -> new Values<>(old.second(), old.first()));
            default -> () -> object.getAndUpdate(Saturating.STEP::applyTo);
        };
    }
}
