package io.polylog.testing;

import io.polylog.engine.Backoff;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;

/** Sizes randomized tests. {@code -Dpolylog.effort=20} makes the same tests run twenty times as many cases. */
public final class Effort {
    private static final int FACTOR = Integer.getInteger("polylog.effort", 1);

    private Effort() {}

    public static int times(int cases) {
        return cases * FACTOR;
    }

    /** Returns options for model checking three threads of two operations, which also reject locks and spinning. */
    public static ModelCheckingOptions modelChecking(int scenarios, int interleavings) {
        return new ModelCheckingOptions()
                .threads(3)
                .actorsPerThread(2)
                .actorsBefore(2)
                .actorsAfter(2)
                .iterations(times(scenarios))
                .invocationsPerIteration(interleavings)
                .minimizeFailedScenario(FACTOR > 1)
                // A pause touches nothing shared, but Lincheck would take its counted loop for a spin lock.
                .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(Backoff.class.getName())
                        .allMethods()
                        .ignore())
                .checkObstructionFreedom(true);
    }
}
