package io.polylog.snapshot;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * The sizes and the coins of the unbounded constructions. An epoch is a run of m = 2^bits consecutive numbers. A short
 * epoch voids the paper's step bounds, but neither linearizability nor wait-freedom.
 *
 * <p>The formulas are the paper's for n processes and k-bounded increments, with k = n: a snapshot's node is never
 * written a number that is more than n above a completed write.
 *
 * @param numberBits numbers are below 2^numberBits
 * @param maxEpochBits shortens epochs, though never below n, so that tests see them roll over
 * @param coins makes the private random generator of a process
 */
record Parameters(int numberBits, int maxEpochBits, Supplier<RandomGenerator> coins) {
    /** The paper's epochs, and numbers that last for a century at one a nanosecond. */
    static final Parameters PAPER = new Parameters(62, 62, SplittableRandom::new);

    /** Theorem 3.11, for the register at the root: m = (n⁴ + 1) n² k. */
    int registerBits(long n) {
        return epochBits(n, (n * n * n * n + 1) * n * n * n);
    }

    /** The same for a max array's raw registers, whose increments are nk. */
    int rawBits(long n) {
        return epochBits(n, (n * n * n * n + 1) * n * n * n * n);
    }

    /** Lemma 4.11, for a max array's low arrays: m = nk (n⁴ + n + 1). */
    int lowBits(long n) {
        return epochBits(n, n * n * (n * n * n * n + n + 1));
    }

    private int epochBits(long n, long m) {
        return Math.max(Numbered.bitsFor(n - 1), Math.min(maxEpochBits, Numbered.bitsFor(m - 1)));
    }
}
