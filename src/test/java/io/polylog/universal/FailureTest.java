package io.polylog.universal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.engine.OutOfLine;
import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Stepped;
import java.io.IOException;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Operations that throw, and threads that run out of memory or stack. */
@ExtendWith(Stepped.class)
class FailureTest {
    @ParameterizedTest
    @EnumSource
    void whateverAnOperationThrowsReachesItsCallerUnchanged(Variant variant) {
        Register register = variant.create();
        for (Throwable thrown :
                List.of(new ArithmeticException(), new IOException(), new AssertionError(), new OutOfMemoryError())) {
            assertSame(thrown, assertThrows(Throwable.class, () -> register.getAndUpdate(throwing(thrown))));
        }
        assertEquals(0, register.getAndAdd(1));
        assertEquals(1, register.get());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*_SEATED")
    void theRestOfTheBatchGoesThrough(Variant variant) {
        Register register = variant.create();
        Exception failure = new IOException();
        try (Stage stage = new Stage()) {
            announce(stage, register, value -> value + 1);
            announce(stage, register, throwing(failure));
            announce(stage, register, value -> value + 10);
            register.getAndAdd(100);
            List<Object> endings = stage.finish();
            assertEquals(0L, endings.get(0));
            assertSame(failure, endings.get(1));
            assertInstanceOf(Long.class, endings.get(2));
        }
        assertEquals(111, register.get());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*_SEATED")
    void anOperationThatOverflowsEveryStackFailsOnlyItsCaller(Variant variant) {
        Register register = variant.create();
        try (Stage stage = new Stage()) {
            announce(stage, register, FailureTest::bottomless);
            assertEquals(0, register.getAndAdd(1));
            assertInstanceOf(StackOverflowError.class, stage.finish().get(0));
        }
        assertEquals(1, register.get());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*_SEATED")
    void aHelpersErrorIsNotTheCallersAnswer(Variant variant) {
        Register register = variant.create();
        try (Stage stage = new Stage()) {
            announce(stage, register, failingOn(Thread.currentThread()));
            assertEquals(0, register.getAndAdd(1));
            assertEquals(1, register.get());
            assertEquals(List.of(1L), stage.finish());
        }
        assertEquals(101, register.get());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*_SEATED")
    void aHelperThatAlwaysFailsCannotStarveTheCaller(Variant variant) {
        Register register = variant.create();
        try (Stage stage = new Stage()) {
            Actor caller = announce(stage, register, failingOn(Thread.currentThread()));
            for (int round = 0; round < RedBlue.HAND_BACKS; round++) {
                register.getAndAdd(1);
                stage.advance(caller); // It runs the operation alone,
                stage.advance(caller); // and announces it again.
            }
            assertThrows(OutOfMemoryError.class, () -> register.getAndAdd(0));
            assertEquals(List.of((long) RedBlue.HAND_BACKS), stage.finish());
        }
        assertEquals(100 + RedBlue.HAND_BACKS, register.get());
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatRunsOutOfMemoryTakesEffectAtMostOnce(Variant variant) {
        int deaths = Schedules.exhaustMemory(variant::create, register -> register.getAndAdd(100), register -> {
            register.getAndAdd(1);
            register.getAndAdd(1);
            assertTrue(register.get() == 2 || register.get() == 102, "" + register.get());
        });
        assertTrue(deaths > 0);
    }

    /** Fails each allocation of a helper in turn: in the tree, in the copy, and in either operation. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*_SEATED")
    void aHelperMayRunOutOfMemoryAnywhere(Variant variant) {
        int deaths = 0;
        boolean lastDied = false;
        for (int allocations = 0; allocations < 50; allocations++) {
            Register register = variant.create();
            boolean[] died = {false};
            try (Stage stage = new Stage();
                    Scheduler scheduler = new Scheduler()) {
                announce(stage, register, value -> value + 100);
                Actor helper = scheduler.spawn(() -> {
                    try {
                        register.getAndAdd(1);
                    } catch (OutOfMemoryError e) {
                        died[0] = true;
                    }
                });
                helper.failAllocationAfter(allocations);
                helper.finish();
                long before = assertInstanceOf(Long.class, stage.finish().get(0));
                assertTrue(before == 0 || before == 1);
            }
            register.getAndAdd(0);
            assertTrue(register.get() == 101 || (died[0] && register.get() == 100), "allocation " + allocations);
            lastDied = died[0];
            deaths += lastDied ? 1 : 0;
        }
        assertTrue(deaths > 0 && !lastDied, "the failures did not span the call");
    }

    private static Actor announce(Stage stage, Register register, LongUnaryOperator function) {
        return stage.announce(() -> register.getAndUpdate(value -> {
            stage.gate();
            return function.applyAsLong(value);
        }));
    }

    private static LongUnaryOperator throwing(Throwable thrown) {
        return value -> {
            OutOfLine.rethrow(thrown);
            return value;
        };
    }

    private static LongUnaryOperator failingOn(Thread exhausted) {
        return value -> {
            if (Thread.currentThread() == exhausted) {
                throw new OutOfMemoryError("the helper's own");
            }
            return value + 100;
        };
    }

    private static long bottomless(long depth) {
        return depth < 0 ? 0 : 1 + bottomless(depth + 1);
    }
}
