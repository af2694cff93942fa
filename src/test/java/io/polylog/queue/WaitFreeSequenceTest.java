package io.polylog.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(Stepped.class)
class WaitFreeSequenceTest {
    @Test
    void refusesNullsMissingIndicesAndOverflow() {
        WaitFreeSequence<String> sequence = new WaitFreeSequence<>(Settings.DEFAULT.withCapacity(1));
        assertThrows(NullPointerException.class, () -> sequence.append(null));
        assertEquals(0, sequence.append("a"));
        assertThrows(IllegalStateException.class, () -> sequence.append("b"));
        assertThrows(IndexOutOfBoundsException.class, () -> sequence.get(1));
        assertThrows(IndexOutOfBoundsException.class, () -> sequence.get(-1));
        assertEquals("[a]", sequence.toString());
    }

    @Test
    void anUncontendedAppendIsOneCas() {
        WaitFreeSequence<Integer> sequence = new WaitFreeSequence<>();
        assertEquals(
                1,
                Schedules.lockstep(1, 2, (thread, index) -> sequence.append(index))
                        .worstCas());
    }

    /** Each thread is frozen for long stretches, so that appends and seals arrive late at chunks that have gone on. */
    @Test
    void lateAppendsAndSealsShiftNoIndex() {
        for (int seed = 0; seed < Effort.times(150); seed++) {
            WaitFreeSequence<Integer> sequence = new WaitFreeSequence<>(new Settings(1, 16, Settings.UNBOUNDED));
            SplittableRandom random = new SplittableRandom(seed);
            Integer[] expected = new Integer[4 * 8];
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> actors = IntStream.range(0, 4)
                        .mapToObj(thread ->
                                scheduler.spawn(8, i -> expected[sequence.append(8 * thread + i)] = 8 * thread + i))
                        .toList();
                for (int turn = 0; turn < 200; turn++) {
                    actors.get(random.nextInt(4)).step(1 + random.nextInt(random.nextInt(8) > 0 ? 5 : 60));
                }
                actors.forEach(Actor::finish);
            }
            assertEquals(Arrays.asList(expected), sequence.asList(), "seed " + seed);
        }
    }

    @ParameterizedTest
    @EnumSource
    void inLockstepEachAppendLearnsItsIndex(Mode mode) {
        WaitFreeSequence<Integer> sequence = mode.sequence();
        Integer[] expected = new Integer[3 * 32];
        Schedules.lockstep(32, 3, (thread, operation) -> {
            int element = 3 * thread + operation;
            expected[sequence.append(element)] = element;
        });
        assertEquals(List.of(expected), sequence.asList());
    }

    @ParameterizedTest
    @EnumSource
    void nothingCanBeStarved(Mode mode) {
        WaitFreeSequence<Integer> sequence = mode.sequence();
        IntStream.range(0, 1000).forEach(sequence::append);
        List<Runnable> victims = List.of(
                () -> sequence.append(-1),
                () -> assertEquals(999, sequence.get(999)),
                () -> assertTrue(sequence.size() >= 1000));
        for (Runnable victim : victims) {
            assertTrue(Schedules.starve(victim, sequence::append).orElseThrow() <= 200);
        }
    }

    @ParameterizedTest
    @EnumSource
    void randomHistoriesAreLinearizable(Mode mode) {
        new RandomHistories<WaitFreeSequence<Integer>, List<Integer>>(
                        mode::sequence, ArrayList::new, ArrayList::new, (thread, unique, random) -> {
                            int index = random.nextInt(8);
                            return switch (random.nextInt(4)) {
                                case 0 -> new Call<>("size", WaitFreeSequence::size, List::size);
                                case 1 ->
                                    new Call<>(
                                            "get " + index,
                                            log -> orNull(log::get, index),
                                            list -> orNull(list::get, index));
                                default ->
                                    new Call<>(
                                            "append " + unique,
                                            log -> log.append(unique),
                                            list -> list.add(unique) ? list.size() - 1 : -1);
                            };
                        })
                .check(Effort.times(30), 4, 5);
    }

    private static Integer orNull(IntFunction<Integer> get, int index) {
        try {
            return get.apply(index);
        } catch (IndexOutOfBoundsException e) {
            return null;
        }
    }
}
