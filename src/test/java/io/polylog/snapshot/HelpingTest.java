package io.polylog.snapshot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.snapshot.Helping.Help;
import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.testing.Stepped;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Stepped.class)
class HelpingTest {
    private static final int N = 8;

    private final AtomicInteger object = new AtomicInteger();

    @Test
    void helpFromBeforeTheRequestIsNotCurrent() {
        Helping<Integer> helping = helping(N, MaxHistories.tiny(8));
        object.set(7);
        give(helping, 3, N * N * N);
        helping.incrementTS(0);
        assertEquals(new Help<>(false, 7), helping.takeHelp(0, 0));
        give(helping, 3, N);
        assertEquals(new Help<>(true, 7), helping.takeHelp(0, 0));
    }

    /** Lemma 2.1: the others overwrite as much of {@code active} as they can without helping the reader. */
    @Test
    void aRandomProbeUsuallyFindsHelp() {
        Helping<Integer> helping = helping(N, MaxHistories.tiny(8));
        for (int process = 2; process < N; process++) {
            give(helping, process, process * N + 1);
        }
        helping.incrementTS(0);
        give(helping, 1, N * N * N);
        for (int process = 2; process < N; process++) {
            give(helping, process, N - 1);
        }
        long misses = IntStream.range(0, 2_000)
                .filter(i -> !helping.takeHelp(0, 2 * i).current())
                .count();
        assertTrue(misses > 0 && misses <= 2_000 / N, misses + " misses");
    }

    @Test
    void theBackstopFindsHelpThatTheCoinsNeverDo() {
        for (int helper = 1; helper < N; helper++) {
            Helping<Integer> helping = helping(N, new Parameters(8, 1, () -> () -> N * N * N - 1));
            helping.incrementTS(0);
            give(helping, helper, N);
            assertFalse(helping.takeHelp(0, 0).current());
            assertTrue(IntStream.range(0, 2 * N)
                    .anyMatch(probe -> helping.takeHelp(0, probe).current()));
        }
    }

    /** Freezes a giver before the request, and interleaves the rest of it with a taker at every pair of steps. */
    @Test
    void currentHelpIsNeverOlderThanTheRequest() {
        int found = 0;
        for (int schedule = 0; schedule < 6 * 16 * 4; schedule++) {
            object.set(0);
            Helping<Integer> helping = helping(2, MaxHistories.tiny(8));
            Help<?>[] taken = new Help<?>[1];
            try (Scheduler scheduler = new Scheduler()) {
                Actor giver = scheduler.spawn(3, i -> helping.giveHelp(1));
                Actor taker = scheduler.spawn(() -> taken[0] = helping.takeHelp(0, 3));
                giver.step(schedule % 6);
                object.set(1);
                helping.incrementTS(0);
                taker.step(schedule / 6 % 2);
                giver.step(schedule / 24);
                taker.step(schedule / 12 % 2 * 3L);
                giver.finish();
                taker.finish();
            }
            if (taken[0].current()) {
                found++;
                assertEquals(1, taken[0].value(), "schedule " + schedule);
            }
        }
        assertTrue(found > 0);
    }

    @Test
    void refusesMoreProcessesThanItCanName() {
        assertThrows(IllegalArgumentException.class, () -> helping(Helping.MAX_PROCESSES + 1, Parameters.PAPER));
    }

    private Helping<Integer> helping(int processes, Parameters parameters) {
        return new Helping<>(processes, 0, process -> object.get(), parameters);
    }

    private static void give(Helping<Integer> helping, int process, int times) {
        for (int i = 0; i < times; i++) {
            helping.giveHelp(process);
        }
    }
}
