package io.polylog.closed;

import static io.polylog.engine.SeatTree.DEFAULT_RETRIES;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.JJJ_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** An outcome that is not listed is forbidden. Half of each test's objects have the fast path off. */
public final class ClosedStress {
    private ClosedStress() {}

    private static int retries() {
        return ThreadLocalRandom.current().nextBoolean() ? DEFAULT_RETRIES : 0;
    }

    @JCStressTest
    @Outcome(
            id = {"1, 2, 20000000000", "10000000000, 1, 10000000001"},
            expect = ACCEPTABLE,
            desc = "an update in place and one that seals the window take effect in some order")
    @State
    public static class AddAndMultiply {
        private final WaitFreeLong number = new WaitFreeLong(1, retries(), LongRoot.STAMPS);

        @Actor
        public void add(JJJ_Result result) {
            result.r1 = number.getAndIncrement();
        }

        @Actor
        public void multiply(JJJ_Result result) {
            result.r2 = number.getAndMultiply(10_000_000_000L);
        }

        @Arbiter
        public void read(JJJ_Result result) {
            result.r3 = number.get();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"0, 3, 5", "6, 0, 7"},
            expect = ACCEPTABLE,
            desc = "or and xor take effect in some order")
    @State
    public static class OrAndXor {
        private final WaitFreeBits bits = new WaitFreeBits(0, retries());

        @Actor
        public void or(JJJ_Result result) {
            result.r1 = bits.getAndOr(3);
        }

        @Actor
        public void xor(JJJ_Result result) {
            result.r2 = bits.getAndXor(6);
        }

        @Arbiter
        public void read(JJJ_Result result) {
            result.r3 = bits.get();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"s, sa, sab", "sb, s, sba"},
            expect = ACCEPTABLE,
            desc = "a user's operations take effect in some order")
    @State
    public static class UserDefined {
        private final ClosedObject<String, String> text = new ClosedObject<>(new Concatenation(), "s", retries());

        @Actor
        public void first(LLL_Result result) {
            result.r1 = text.getAndApply("a");
        }

        @Actor
        public void second(LLL_Result result) {
            result.r2 = text.getAndApply("b");
        }

        @Arbiter
        public void read(LLL_Result result) {
            result.r3 = text.get();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"0, 1", "2, 0"},
            expect = ACCEPTABLE,
            desc = "the later swap gets the earlier one's value, whole")
    @State
    public static class Swap {
        private final WaitFreeReference<int[]> reference = new WaitFreeReference<>(new int[1], retries());

        @Actor
        public void first(II_Result result) {
            result.r1 = reference.getAndSet(new int[] {1})[0];
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = reference.getAndSet(new int[] {2})[0];
        }
    }

    @JCStressTest
    @Outcome(
            id = {"false, true, yy", "true, false, yy", "false, true, xx", "true, false, xx"},
            expect = ACCEPTABLE,
            desc = "one thread wins the flag; the pair's swap and move take effect in some order")
    @State
    public static class FlagAndPair {
        private final WaitFreeFlag flag = new WaitFreeFlag(retries());
        private final WaitFreePair<String> pair = new WaitFreePair<>("x", "y", retries());

        @Actor
        public void swap(LLL_Result result) {
            result.r1 = flag.testAndSet();
            pair.swap();
        }

        @Actor
        public void move(LLL_Result result) {
            result.r2 = flag.testAndSet();
            pair.copyFirstToSecond();
        }

        @Arbiter
        public void read(LLL_Result result) {
            result.r3 = pair.get().first() + pair.get().second();
        }
    }

    private static final class Concatenation implements ClosedType<String, String> {
        @Override
        public String apply(String text, String suffix) {
            return text + suffix;
        }

        @Override
        public String compose(String first, String second) {
            return first + second;
        }
    }
}
