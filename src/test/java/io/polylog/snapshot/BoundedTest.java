package io.polylog.snapshot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.snapshot.BoundedMaxArray.Pair;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Heap;
import io.polylog.testing.Stepped;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bounded max register and the bounded max array. */
@ExtendWith(Stepped.class)
class BoundedTest {
    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 7, 8, 1000, Long.MAX_VALUE})
    void keepTheMaximaOfTheirWholeRange(long maxValue) {
        BoundedMaxRegister register = new BoundedMaxRegister(maxValue);
        BoundedMaxArray array = new BoundedMaxArray(maxValue);
        SplittableRandom random = new SplittableRandom(maxValue);
        long left = 0;
        long right = 0;
        for (int shift = 63; shift >= 0; shift--) {
            assertEquals(left, register.read());
            assertEquals(new Pair(left, right), array.scan());
            long toLeft = random.nextLong() & (maxValue >>> shift);
            long toRight = random.nextLong() & (maxValue >>> shift);
            register.write(toLeft);
            array.writeLeft(toLeft);
            array.writeRight(toRight);
            left = Math.max(left, toLeft);
            right = Math.max(right, toRight);
        }
        register.write(maxValue);
        array.writeLeft(maxValue);
        array.writeRight(maxValue);
        assertEquals(Long.toString(maxValue), register.toString());
        assertEquals(new Pair(maxValue, maxValue).toString(), array.toString());
    }

    @ParameterizedTest
    @ValueSource(longs = {Long.MIN_VALUE, -1, 6, 7, 8})
    void refuseValuesOutOfRange(long value) {
        BoundedMaxRegister register = new BoundedMaxRegister(5);
        BoundedMaxArray array = new BoundedMaxArray(5);
        Exception refusal = assertThrows(IllegalArgumentException.class, () -> register.write(value));
        assertEquals("value must be from 0 to 5, but is " + value, refusal.getMessage());
        assertThrows(IllegalArgumentException.class, () -> array.writeLeft(value));
        assertThrows(IllegalArgumentException.class, () -> array.writeRight(value));
        assertEquals(0, register.read());
        assertEquals(new Pair(0, 0), array.scan());
    }

    @Test
    void refuseANegativeRange() {
        assertThrows(IllegalArgumentException.class, () -> new BoundedMaxRegister(-1));
        assertThrows(IllegalArgumentException.class, () -> new BoundedMaxArray(-1));
    }

    @Test
    void registerHistoriesAreLinearizable() {
        MaxHistories.check(Effort.times(160), 1, 3, 6, 4, () -> {
            BoundedMaxRegister register = new BoundedMaxRegister(31);
            long[] clock = {0};
            return (history, thread, random) -> {
                if (random.nextBoolean()) {
                    history.read(() -> List.of(register.read()));
                } else {
                    long value = clock[0]++ + random.nextInt(8);
                    history.write(0, value, () -> register.write(value));
                }
            };
        });
    }

    @Test
    void arrayHistoriesAreLinearizable() {
        MaxHistories.check(Effort.times(160), 2, 4, 4, 6, () -> {
            BoundedMaxArray array = new BoundedMaxArray(7);
            long[] clocks = {0, 0};
            return (history, thread, random) -> {
                int side = random.nextInt(4);
                if (side > 1) {
                    history.read(() -> asList(array.scan()));
                } else {
                    long value = Math.min(7, ++clocks[side]);
                    history.write(
                            side, value, side == 0 ? () -> array.writeLeft(value) : () -> array.writeRight(value));
                }
            };
        });
    }

    /** The history that the erratum repairs. */
    @Test
    void aStalledScanNeverSeesALeftWriteWithoutAnEarlierRightOne() {
        Schedules.stall(
                () -> new BoundedMaxArray(3),
                array -> assertNotEquals(new Pair(1, 0), array.scan()),
                array -> {
                    array.writeRight(1);
                    array.writeLeft(1);
                },
                array -> assertEquals(new Pair(1, 1), array.scan()));
    }

    @Test
    void aWriteOvertakenByAStalledOneStillShows() {
        Schedules.stall(
                () -> new BoundedMaxRegister(7),
                register -> register.write(7),
                register -> {
                    register.write(4);
                    assertTrue(register.read() >= 4);
                },
                register -> assertEquals(7, register.read()));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 16})
    void starvedOperationsKeepTheirBounds(int depth) {
        long maxValue = (1L << depth) - 1;
        BoundedMaxRegister register = new BoundedMaxRegister(maxValue);
        assertTrue(Schedules.starve(register::read, register::write).orElseThrow() <= 2L * depth + 1);
        assertTrue(Schedules.starve(() -> register.write(maxValue), register::write)
                        .orElseThrow()
                <= 4L * depth + 2);
        BoundedMaxArray array = new BoundedMaxArray(maxValue);
        long steps = Schedules.starve(() -> array.writeRight(maxValue / 2), i -> array.writeLeft(i & maxValue))
                .orElseThrow();
        assertTrue(steps <= 8L * (depth + 1) * (depth + 1), steps + " steps");
    }

    @Test
    void freeWhatTheMaximumHasPassed() {
        BoundedMaxRegister register = new BoundedMaxRegister(Integer.MAX_VALUE);
        BoundedMaxArray array = new BoundedMaxArray(4095);
        for (int value = 0; value <= 4095; value++) {
            register.write(value);
            array.writeLeft(value);
            array.writeRight(value);
        }
        // A node takes at most 48 bytes.
        assertTrue(Heap.reachableBytes(register) <= 48 * 36);
        assertTrue(Heap.reachableBytes(array) <= 48 * 14 * 15);
    }

    private static List<Long> asList(Pair pair) {
        return List.of(pair.left(), pair.right());
    }
}
