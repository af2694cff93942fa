package io.polylog.universal;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.polylog.engine.SeatTree;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Each race runs on two objects, with the fast path on and off. An outcome that is not listed is forbidden. */
public final class UniversalStress {
    /** The first actor's answer, the second's, and that of a last update which appends 0. */
    private static final String EITHER_ORDER = "(1 12 120|21 2 210)";

    private UniversalStress() {}

    /** F-RedBlue. */
    @JCStressTest
    @Outcome(id = EITHER_ORDER + ", " + EITHER_ORDER, expect = ACCEPTABLE, desc = "each update counts once")
    @State
    public static class Immutable {
        private final Race race = new Race(UniversalStress::immutable);

        @Actor
        public void first() {
            race.append(1);
        }

        @Actor
        public void second() {
            race.append(2);
        }

        @Arbiter
        public void judge(LL_Result result) {
            race.report(result);
        }
    }

    /** S-RedBlue. */
    @JCStressTest
    @Outcome(id = EITHER_ORDER + ", " + EITHER_ORDER, expect = ACCEPTABLE, desc = "each update counts once")
    @State
    public static class Copied {
        private final Race race = new Race(UniversalStress::copied);

        @Actor
        public void first() {
            race.append(1);
        }

        @Actor
        public void second() {
            race.append(2);
        }

        @Arbiter
        public void judge(LL_Result result) {
            race.report(result);
        }
    }

    /** LS-RedBlue. */
    @JCStressTest
    @Outcome(id = EITHER_ORDER + ", " + EITHER_ORDER, expect = ACCEPTABLE, desc = "each update counts once")
    @State
    public static class Blocks {
        private final Race race = new Race(retries -> inBlocks(SRedBlue.NO_LIMIT, retries));

        @Actor
        public void first() {
            race.append(1);
        }

        @Actor
        public void second() {
            race.append(2);
        }

        @Arbiter
        public void judge(LL_Result result) {
            race.report(result);
        }
    }

    /** BLS-RedBlue. */
    @JCStressTest
    @Outcome(id = EITHER_ORDER + ", " + EITHER_ORDER, expect = ACCEPTABLE, desc = "each update counts once")
    @State
    public static class LimitedBlocks {
        private final Race race = new Race(retries -> inBlocks(1, retries));

        @Actor
        public void first() {
            race.append(1);
        }

        @Actor
        public void second() {
            race.append(2);
        }

        @Arbiter
        public void judge(LL_Result result) {
            race.report(result);
        }
    }

    /** Blocks are written with plain stores, which only the root's SC publishes. */
    @JCStressTest
    @Outcome(id = "(0|42), (0|42)", expect = ACCEPTABLE, desc = "a query sees both writes or neither")
    @State
    public static class Publication {
        private final WaitFreeMemory direct = memory(1, SeatTree.DEFAULT_RETRIES);
        private final WaitFreeMemory seated = memory(1, 0);

        @Actor
        public void write() {
            direct.execute(Publication::fill);
            seated.execute(Publication::fill);
        }

        @Actor
        public void read(II_Result result) {
            result.r2 = seated.read(Publication::sum);
            result.r1 = direct.read(Publication::sum);
        }

        private static void fill(Words words) {
            words.set(0, 40);
            words.set(7, 2);
        }

        private static int sum(Words words) {
            return (int) (words.get(0) + words.get(7));
        }
    }

    /** Two numbers, to each of which both actors append a digit. */
    private static final class Race {
        private final LongUnaryOperator direct;
        private final LongUnaryOperator seated;
        private final long[] directAnswers = new long[2];
        private final long[] seatedAnswers = new long[2];

        Race(IntFunction<LongUnaryOperator> withRetries) {
            direct = withRetries.apply(SeatTree.DEFAULT_RETRIES);
            seated = withRetries.apply(0);
        }

        void append(int digit) {
            seatedAnswers[digit - 1] = seated.applyAsLong(digit);
            directAnswers[digit - 1] = direct.applyAsLong(digit);
        }

        void report(LL_Result result) {
            result.r1 = directAnswers[0] + " " + directAnswers[1] + " " + direct.applyAsLong(0);
            result.r2 = seatedAnswers[0] + " " + seatedAnswers[1] + " " + seated.applyAsLong(0);
        }
    }

    private static LongUnaryOperator immutable(int retries) {
        WaitFreeObject<Long> object = new WaitFreeObject<>(0L, retries);
        return digit -> object.updateAndGet(number -> 10 * number + digit);
    }

    private static LongUnaryOperator copied(int retries) {
        CopyOnWriteObject<long[]> object = new CopyOnWriteObject<>(new long[1], long[]::clone, retries);
        return digit -> object.update(number -> number[0] += 9 * number[0] + digit);
    }

    private static LongUnaryOperator inBlocks(int helpLimit, int retries) {
        WaitFreeMemory memory = memory(helpLimit, retries);
        return digit -> memory.update(words -> words.addAndGet(7, 9 * words.get(7) + digit));
    }

    private static WaitFreeMemory memory(int helpLimit, int retries) {
        return new WaitFreeMemory(new Words(8, 1), helpLimit, retries);
    }
}
