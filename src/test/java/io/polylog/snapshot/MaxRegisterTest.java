package io.polylog.snapshot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Cost;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Stepped.class)
class MaxRegisterTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void holdsAnyLong(int retries) {
        MaxRegister register = new MaxRegister(Long.MIN_VALUE, retries);
        for (long value : new long[] {Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, 1L << 62, Long.MAX_VALUE}) {
            register.write(value);
            register.write(Long.MIN_VALUE);
            assertEquals(value, register.read());
        }
    }

    @Test
    void startsAtItsInitialValue() {
        assertEquals(Long.MIN_VALUE, new MaxRegister().read());
        assertEquals("-7", new MaxRegister(-7).toString());
    }

    @Test
    void anUncontendedMaximumCostsOneCas() {
        MaxRegister register = new MaxRegister(0);
        assertEquals(1, alone(() -> register.write(1)).worstCas());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWriteThatIsNoMaximumDoesNoMoreThanARead(boolean maximumIsInTree) {
        MaxRegister register = new MaxRegister(0);
        if (maximumIsInTree) {
            Schedules.starve(() -> register.write(1_000_000), register::write).orElseThrow();
        } else {
            register.write(1_000_000);
        }
        Cost read = alone(register::read);
        assertEquals(maximumIsInTree ? 3 : 2, read.worstSteps());
        for (long value : new long[] {-1, 999_999, 1_000_000}) {
            Cost write = alone(() -> register.write(value));
            assertEquals(0, write.worstCas());
            assertTrue(write.worstSteps() <= read.worstSteps());
        }
    }

    @Test
    void aStarvedWriteFinishes() {
        MaxRegister register = new MaxRegister(0);
        long steps = Schedules.starve(() -> register.write(1_000_000), register::write)
                .orElseThrow();
        assertEquals(1_000_000, register.read());
        assertTrue(steps <= 40, steps + " steps");
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 32, 256})
    void stepsAreLogarithmicInTheContention(int threads) {
        MaxRegister register = new MaxRegister(0);
        Cost cost = Schedules.lockstep(threads, 1, (thread, operation) -> register.write(thread + 1));
        assertEquals(threads, register.read());
        assertTrue(cost.worstSteps() <= 30 + 20 * Numbered.bitsFor(threads), cost.toString());
    }

    @Test
    void aStalledWriterBlocksNobody() {
        Schedules.stall(
                () -> new MaxRegister(0, 0),
                register -> register.write(5),
                register -> {
                    register.write(3);
                    assertTrue(register.read() >= 3);
                },
                register -> assertEquals(5, register.read()));
    }

    @Test
    void aWriteThatRunsOutOfMemoryLeavesAWorkingRegister() {
        int deaths = Schedules.exhaustMemory(() -> new MaxRegister(0, 0), register -> register.write(5), register -> {
            register.write(6);
            assertEquals(6, register.read());
        });
        assertTrue(deaths > 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void historiesAreLinearizable(int retries) {
        Supplier<MaxHistories.Workload> fresh = () -> {
            MaxRegister register = new MaxRegister(0, retries);
            long[] clock = {0};
            return (history, thread, random) -> {
                if (thread == 0) {
                    history.read(() -> List.of(register.read()));
                } else {
                    // A write that is far ahead loses the word to smaller ones, and so ends up in the tree.
                    long value = ++clock[0] + (thread == 1 ? 6 : 0);
                    history.write(0, value, () -> register.write(value));
                }
            };
        };
        MaxHistories.check(Effort.times(60), 1, 4, 12, 3, fresh);
    }

    static Cost alone(Runnable operation) {
        return Schedules.lockstep(1, 1, (thread, index) -> operation.run());
    }
}
