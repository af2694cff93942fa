package io.polylog.universal;

import io.polylog.steps.Cost;
import io.polylog.steps.Experiment;
import io.polylog.steps.Schedules;
import io.polylog.steps.StepLoader;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;

/** One small update of each kind of object, by its column's name, and the schedules that count its steps. */
final class Updates {
    static final String F = "WaitFreeObject";
    static final String S = "CopyOnWriteObject";
    static final String LS = "WaitFreeMemory";
    static final String BLS = "WaitFreeMemory with limit 8";
    static final String JDK = "AtomicReference";

    private Updates() {}

    /** Every thread makes one update. */
    static final class Lockstep implements Experiment {
        @Override
        public Cost measure(String subject, int threads) {
            Runnable update = on(subject);
            return Schedules.lockstep(threads, 1, (thread, operation) -> update.run());
        }
    }

    /** The victim's steps are -1 if it never ends. */
    static final class Starve implements Experiment {
        @Override
        public Cost measure(String subject, int unused) {
            Runnable update = on(subject);
            long steps = Schedules.starve(update, operation -> update.run()).orElse(-1);
            return new Cost(1, steps, steps, 0);
        }
    }

    private static Runnable on(String subject) {
        return switch (subject) {
            case F -> {
                WaitFreeObject<Object> object = WaitFreeObject.of(new Object());
                yield () -> object.updateAndGet(old -> new Object());
            }
            case S -> {
                CopyOnWriteObject<long[]> object = CopyOnWriteObject.of(new long[1], long[]::clone);
                yield () -> object.execute(words -> words[0]++);
            }
            case LS -> on(WaitFreeMemory.ofSize(1_000_000));
            case BLS -> on(WaitFreeMemory.ofSize(1_000_000, 8));
            case JDK -> onAtomicReference();
            default -> throw new IllegalArgumentException(subject);
        };
    }

    private static Runnable on(WaitFreeMemory memory) {
        return () -> memory.execute(words -> words.addAndGet(0, 1));
    }

    private static Runnable onAtomicReference() {
        Object reference = StepLoader.newTwinOf(AtomicReference.class);
        UnaryOperator<Object> replace = old -> new Object();
        return () -> {
            try {
                Method updateAndGet = reference.getClass().getMethod("updateAndGet", UnaryOperator.class);
                updateAndGet.invoke(reference, replace);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        };
    }
}
