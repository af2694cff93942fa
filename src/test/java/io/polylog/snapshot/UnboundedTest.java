package io.polylog.snapshot;

import static io.polylog.snapshot.MaxHistories.tiny;
import static io.polylog.snapshot.MaxRegisterTest.alone;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The unbounded max register and max array, with epochs of two or four numbers. */
@ExtendWith(Stepped.class)
class UnboundedTest {
    private final Numbered zero = new Numbered(0);

    @Test
    void thePapersEpochsFitTheLargestSnapshot() {
        Parameters paper = Parameters.PAPER;
        // 257 * 64, 257 * 256 and 16 * 261, rounded up to powers of two.
        assertEquals(List.of(15, 17, 13), List.of(paper.registerBits(4), paper.rawBits(4), paper.lowBits(4)));
        assertEquals(57, paper.rawBits(RegisterSnapshot.MAX_COMPONENTS));
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 12, 1 << 16, Long.MAX_VALUE})
    void aJumpPastTheNextEpochIsRefusedAtOnce(long number) {
        UnboundedMaxRegister<Numbered> register = new UnboundedMaxRegister<>(2, 2, zero, tiny(20));
        register.write(0, new Numbered(5));
        register.read(0);
        long steps = alone(() -> {
                    register.read(0);
                    assertThrows(IllegalArgumentException.class, () -> register.write(0, new Numbered(number)));
                })
                .worstSteps();
        assertTrue(steps < 15, steps + " steps");
        assertEquals(5, register.read(1).number);
        register.write(1, new Numbered(11));
        assertEquals(11, register.readAnonymously().number);
    }

    @Test
    void theArrayRefusesAJumpToo() {
        UnboundedMaxArray<Numbered> array = array(2, tiny(8));
        Exception refusal = assertThrows(IllegalArgumentException.class, () -> array.write(0, true, new Numbered(4)));
        assertEquals("cannot jump to 4: the largest number that this register accepts now is 3", refusal.getMessage());
        assertEquals(List.of(0L, 0L), numbers(array.read(1)));
    }

    @Test
    void theLastNumberWorksAndTheNextIsRefused() {
        UnboundedMaxArray<Numbered> array = array(2, tiny(4));
        for (long number = 1; number < 16; number++) {
            array.write(0, false, new Numbered(number));
            assertEquals(List.of(number, number), numbers(array.write(1, true, new Numbered(number))));
        }
        assertThrows(IllegalArgumentException.class, () -> array.write(0, false, new Numbered(16)));
    }

    @Test
    void anIdleProcessCatchesUpThroughHelpRatherThanEpochByEpoch() {
        UnboundedMaxRegister<Numbered> register = new UnboundedMaxRegister<>(4, 1, zero, tiny(14));
        for (int number = 1; number <= 10_000; number++) {
            register.write(2, new Numbered(number));
        }
        long steps = alone(() -> assertEquals(10_000, register.read(0).number)).worstSteps();
        assertTrue(steps < 60, steps + " steps");
    }

    /** An epoch passes between any two of the reader's steps, so nothing but help can end a process's read. */
    @ParameterizedTest
    @ValueSource(strings = {"coins", "backstop", "anonymous"})
    void aStarvedReadOfTheRegisterFinishes(String way) {
        // Entry 511 of active stays 0 throughout, and process 0 is the reader itself.
        Parameters parameters = way.equals("backstop") ? new Parameters(16, 1, () -> () -> 511) : tiny(16);
        UnboundedMaxRegister<Numbered> register = new UnboundedMaxRegister<>(8, 1, zero, parameters);
        register.write(7, new Numbered(2));
        long[] written = {2};
        long steps = Schedules.starve(
                        () -> {
                            long seen =
                                    (way.equals("anonymous") ? register.readAnonymously() : register.read(0)).number;
                            assertTrue(seen >= 2 && seen <= written[0]);
                        },
                        i -> register.write(7, new Numbered(++written[0])))
                .orElseThrow();
        assertTrue(steps < 400, steps + " steps");
    }

    @Test
    void aStarvedReadOfTheArrayReturnsWhatAWriterRead() {
        UnboundedMaxArray<Numbered> array = array(2, tiny(16));
        Set<Sides<Numbered>> given = Collections.newSetFromMap(new IdentityHashMap<>());
        long steps = Schedules.starve(
                        () -> assertTrue(given.contains(array.read(0))),
                        i -> given.add(array.write(1, false, new Numbered(i + 1))))
                .orElseThrow();
        assertTrue(steps < 400, steps + " steps");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void registerHistoriesAreLinearizable(int processes) {
        MaxHistories.check(Effort.times(100), 1, processes + 1, 16, 8, () -> {
            UnboundedMaxRegister<Numbered> register = new UnboundedMaxRegister<>(processes, 1, zero, tiny(7));
            long[] completed = {0};
            return (history, thread, random) -> {
                if (thread == processes) {
                    history.read(() -> List.of(register.readAnonymously().number));
                } else if (random.nextInt(thread == 0 ? 2 : 6) == 0) {
                    history.read(() -> List.of(register.read(thread).number));
                } else {
                    long number = Math.max(0, completed[0] + 2 - random.nextLong(3) * random.nextLong(3));
                    history.write(0, number, () -> register.write(thread, new Numbered(number)));
                    completed[0] = Math.max(completed[0], number);
                }
            };
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4})
    void arrayHistoriesAreLinearizableAndIncludeHelpedReads(int processes) {
        Set<Sides<Numbered>> returned = Collections.newSetFromMap(new IdentityHashMap<>());
        int[] helped = {0};
        MaxHistories.check(Effort.times(150), 2, processes, 14, 10, () -> {
            UnboundedMaxArray<Numbered> array = array(processes, tiny(8));
            long[] completed = {0, 0};
            returned.clear();
            return (history, thread, random) -> {
                int side = random.nextInt(thread == 0 ? 8 : 3);
                if (side > 1) {
                    history.read(() -> {
                        Sides<Numbered> sides = array.read(thread);
                        helped[0] += returned.add(sides) ? 0 : 1;
                        return numbers(sides);
                    });
                } else {
                    long number = completed[side] + 1 + random.nextInt(processes);
                    history.write(
                            side, number, () -> returned.add(array.write(thread, side == 1, new Numbered(number))));
                    completed[side] = Math.max(completed[side], number);
                }
            };
        });
        assertTrue(helped[0] > 0, "no read took help");
    }

    /** A read of the old epoch must not pick up a right value that a read of the new epoch has missed. */
    @Test
    void readsOnBothSidesOfAnEpochsEndAreOrdered() {
        for (int schedule = 0; schedule < 12 * 20; schedule++) {
            UnboundedMaxArray<Numbered> array = array(3, tiny(5));
            Set<List<Long>> seen = new HashSet<>();
            try (Scheduler scheduler = new Scheduler()) {
                Actor reader = scheduler.spawn(() -> seen.add(numbers(array.read(0))));
                Actor left = scheduler.spawn(() -> seen.add(numbers(array.write(1, false, new Numbered(4)))));
                Actor right = scheduler.spawn(() -> array.write(2, true, new Numbered(1)));
                reader.step(2L * (schedule % 12));
                left.step(40 + 5L * (schedule / 12));
                right.step(18);
                List.of(reader, left, right).forEach(Actor::finish);
            }
            assertNotEquals(Set.of(List.of(0L, 1L), List.of(4L, 0L)), seen, "schedule " + schedule);
        }
    }

    private UnboundedMaxArray<Numbered> array(int processes, Parameters parameters) {
        return new UnboundedMaxArray<>(processes, new Sides<>(zero, zero), parameters);
    }

    private static List<Long> numbers(Sides<Numbered> sides) {
        return List.of(sides.left().number, sides.right().number);
    }
}
