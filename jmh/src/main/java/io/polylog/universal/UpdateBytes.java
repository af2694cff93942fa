package io.polylog.universal;

import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jol.info.GraphLayout;

/** The bytes of the state after an update of one word that it does not share with the state before. */
@Table(
        id = "universal-copied-bytes",
        title = "Bytes copied to write one word",
        metrics = "count",
        ratio = Table.Ratio.LOWER_IS_BETTER)
@State(Scope.Benchmark)
public class UpdateBytes extends Counted {
    @Param({Updates.LS, Updates.S})
    public String impl;

    @Param({"1000000", "10000000"})
    public int size;

    @Benchmark
    @Row("{size} words")
    public void copied(Count bytes) {
        if (impl.equals(Updates.LS)) {
            WaitFreeMemory memory = WaitFreeMemory.ofSize(size);
            bytes.count = unshared(() -> memory.read(words -> words), () -> memory.execute(words -> words.set(0, 1)));
        } else {
            CopyOnWriteObject<long[]> object = CopyOnWriteObject.of(new long[size], long[]::clone);
            bytes.count = unshared(() -> object.read(words -> words), () -> object.execute(words -> words[0] = 1));
        }
    }

    private static double unshared(Supplier<Object> state, Runnable update) {
        Object before = state.get();
        update.run();
        long both = GraphLayout.parseInstance(before, state.get()).totalSize();
        return (double) (both - GraphLayout.parseInstance(before).totalSize());
    }
}
