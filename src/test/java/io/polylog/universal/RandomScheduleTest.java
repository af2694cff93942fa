package io.polylog.universal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Linearizability under the random schedule, with operations that do not commute and that throw on some states. */
@ExtendWith(Stepped.class)
class RandomScheduleTest {
    @ParameterizedTest
    @EnumSource
    void historiesAreLinearizable(Variant variant) {
        check(variant::create, Effort.times(60));
    }

    /** One retry mixes direct and seated calls far more often than four do. */
    @Test
    void historiesAreLinearizableWhenThePathsMix() {
        check(() -> Register.immutable(1), Effort.times(100));
        check(() -> Register.copied(1), Effort.times(100));
        check(() -> Register.inBlocks(2, 1), Effort.times(100));
    }

    @ParameterizedTest
    @EnumSource(names = {"F_SEATED", "S_SEATED", "BLS_SEATED"})
    void threadIdsMayCollideAndNoOperationSeesAStateFromBeforeItsCall(Variant variant) {
        for (int seed = 0; seed < Effort.times(40); seed++) {
            Register register = variant.create();
            BitSet tickets = new BitSet();
            List<Long> stale = new ArrayList<>();
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> actors = new ArrayList<>();
                for (int i = 0; i < 4; i++) {
                    actors.add(scheduler.spawn(i % 2, 3, operation -> {
                        long floor = register.get();
                        tickets.set((int) register.getAndUpdate(value -> {
                            if (value < floor) {
                                stale.add(value);
                            }
                            return value + 1;
                        }));
                    }));
                }
                Schedules.random(scheduler, actors, new SplittableRandom(seed));
            }
            assertEquals(12, tickets.nextClearBit(0), "seed " + seed);
            assertEquals(12, register.get(), "seed " + seed);
            assertTrue(stale.isEmpty(), "seed " + seed);
        }
    }

    private static void check(Supplier<Register> fresh, int seeds) {
        new RandomHistories<Register, List<Long>>(
                        fresh, () -> new ArrayList<>(List.of(0L)), ArrayList::new, RandomScheduleTest::call)
                .check(seeds, 5, 3);
    }

    private static Call<Register, List<Long>> call(int thread, int unique, RandomGenerator random) {
        int kind = random.nextInt(5);
        if (kind == 0) {
            return new Call<>("get", Register::get, model -> model.get(0));
        }
        boolean picky = kind == 1;
        LongUnaryOperator function = value -> {
            Stage.step();
            if (picky && value % 2 == 0) {
                throw new ArithmeticException(unique + " refuses " + value);
            }
            return 31 * value + unique;
        };
        return new Call<>(
                (picky ? "picky " : "update ") + unique,
                register -> resultOrMessage(() -> register.getAndUpdate(function)),
                model -> resultOrMessage(() -> model.set(0, function.applyAsLong(model.get(0)))));
    }

    private static Object resultOrMessage(LongSupplier call) {
        try {
            return call.getAsLong();
        } catch (ArithmeticException e) {
            return e.getMessage();
        }
    }
}
