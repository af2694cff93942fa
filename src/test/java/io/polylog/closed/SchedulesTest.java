package io.polylog.closed;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.closed.Variant.Move;
import io.polylog.closed.Variant.Subject;
import io.polylog.closed.Variant.Update;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The four schedules, for every object, with the fast path on and off. */
@ExtendWith(Stepped.class)
class SchedulesTest {
    private static final String ALL = "io.polylog.closed.Variant#withFastPathOnAndOff";

    @ParameterizedTest
    @MethodSource(ALL)
    void randomHistoriesAreLinearizable(Variant variant, int retries) {
        histories(variant.subject(), retries).check(Effort.times(12), 5, 3);
        // With one retry, fast and slow operations meet far more often than with the default.
        histories(variant.subject(), Math.min(retries, 1)).check(Effort.times(25), 8, 2);
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void aStarvedUpdateEndsWithin300Steps(Variant variant, int retries) {
        starve(variant.subject(), retries);
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void aStalledUpdateBlocksNobodyAndTakesEffectOnce(Variant variant, int retries) {
        stall(variant.subject(), retries);
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void inLockstepAnswersChainAndCostStaysPolylogarithmic(Variant variant, int retries) {
        long worst = lockstep(variant.subject(), retries, 32);
        assertTrue(worst <= 24 * 6 * 6, worst + " steps on the six levels of 32 threads");
    }

    static <T, S> long lockstep(Subject<T, S> subject, int retries, int threads) {
        T object = subject.fresh().apply(retries);
        List<Move> moves = new ArrayList<>();
        long worst = Schedules.lockstep(
                        threads, 2, (thread, n) -> moves.add(subject.move(object, n * threads + thread)))
                .worstSteps();
        subject.assertChained(object, moves);
        return worst;
    }

    private static <T, S> RandomHistories<T, List<S>> histories(Subject<T, S> subject, int retries) {
        return new RandomHistories<>(
                () -> subject.fresh().apply(retries),
                () -> new ArrayList<>(Collections.singletonList(subject.initial())),
                ArrayList::new,
                (thread, unique, random) -> {
                    if (random.nextInt(6) == 0) {
                        return new Call<>("get", subject.read()::apply, model -> model.get(0));
                    }
                    Update<T, S> update = subject.updates()
                            .get(random.nextInt(subject.updates().size()));
                    return new Call<>(
                            update.name() + " " + unique, it -> update.run().apply(it, unique), model -> {
                                S before = model.set(0, update.effect().apply(model.get(0), unique));
                                return update.silent() ? null : before;
                            });
                });
    }

    private static <T, S> void starve(Subject<T, S> subject, int retries) {
        List<Update<T, S>> updates = subject.updates();
        for (Update<T, S> update : updates) {
            T object = subject.fresh().apply(retries);
            long steps = Schedules.starve(
                            () -> update.perform(object, 7),
                            n -> updates.get(n % updates.size()).perform(object, n))
                    .orElseThrow();
            assertTrue(steps <= 300, update.name() + " took " + steps + " steps");
        }
    }

    private static <T, S> void stall(Subject<T, S> subject, int retries) {
        List<Move> moves = new ArrayList<>();
        // The second victim is a leap for the number, which stalls between its seal and its SC.
        for (int victim : new int[] {30, 33}) {
            Schedules.stall(
                    () -> {
                        moves.clear();
                        return subject.fresh().apply(retries);
                    },
                    object -> moves.add(subject.move(object, victim)),
                    object -> {
                        for (int n = 0; n < 8; n++) {
                            moves.add(subject.move(object, n));
                        }
                    },
                    object -> subject.assertChained(object, moves));
        }
    }
}
