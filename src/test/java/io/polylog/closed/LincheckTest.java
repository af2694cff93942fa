package io.polylog.closed;

import io.polylog.testing.Effort;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Model checking of every object, with the fast path on and off. */
public class LincheckTest {
    /** Lincheck calls only constructors without arguments, so the running test leaves its setting here. */
    private static int retries;

    @ParameterizedTest
    @ValueSource(classes = {Text.class, Counter.class, Bits.class, Flag.class, Reference.class, Pair.class})
    void withTheFastPath(Class<?> operations) {
        check(operations, 1, Effort.modelChecking(2, 25));
    }

    @ParameterizedTest
    @ValueSource(classes = {Text.class, Counter.class, Bits.class, Flag.class, Reference.class, Pair.class})
    void withoutTheFastPath(Class<?> operations) {
        check(operations, 0, Effort.modelChecking(1, 20).actorsPerThread(1));
    }

    private static void check(Class<?> operations, int rootRetries, ModelCheckingOptions options) {
        retries = rootRetries;
        options.actorsBefore(0).actorsAfter(1).check(operations);
    }

    public static class Text {
        private final ClosedObject<String, String> text = new ClosedObject<>(Variant.TEXT, "", retries);

        @Operation
        public String getAndApply(@Param(gen = IntGen.class, conf = "1:9") int n) {
            return text.getAndApply(Integer.toString(n));
        }

        @Operation
        public String applyAndGet(@Param(gen = IntGen.class, conf = "1:9") int n) {
            return text.applyAndGet(Integer.toString(n));
        }

        @Operation
        public String get() {
            return text.get();
        }
    }

    public static class Counter {
        private final WaitFreeLong number = new WaitFreeLong(1, retries, 3);

        @Operation
        public long increment() {
            return number.getAndIncrement();
        }

        @Operation
        public long multiply() {
            return number.getAndMultiply(100_003);
        }

        @Operation
        public long swap(@Param(gen = IntGen.class, conf = "1:9") int value) {
            return number.getAndSet(value);
        }

        @Operation
        public long get() {
            return number.get();
        }
    }

    public static class Bits {
        private final WaitFreeBits bits = new WaitFreeBits(5, retries);

        @Operation
        public long and(@Param(gen = IntGen.class, conf = "1:9") int mask) {
            return bits.getAndAnd(mask);
        }

        @Operation
        public long or(@Param(gen = IntGen.class, conf = "1:9") int mask) {
            return bits.getAndOr(mask);
        }

        @Operation
        public long xor(@Param(gen = IntGen.class, conf = "1:9") int mask) {
            return bits.getAndXor((long) mask << 40);
        }

        @Operation
        public long complement() {
            return bits.getAndComplement();
        }
    }

    public static class Flag {
        private final WaitFreeFlag flag = new WaitFreeFlag(retries);

        @Operation
        public boolean testAndSet() {
            return flag.testAndSet();
        }

        @Operation
        public void reset() {
            flag.reset();
        }
    }

    public static class Reference {
        private final WaitFreeReference<Integer> reference = new WaitFreeReference<>(null, retries);

        @Operation
        public Integer swap(@Param(gen = IntGen.class, conf = "1:9") int value) {
            return reference.getAndSet(value);
        }

        @Operation
        public Integer get() {
            return reference.get();
        }
    }

    public static class Pair {
        private final WaitFreePair<Integer> pair = new WaitFreePair<>(10, 20, retries);

        @Operation
        public Object swap() {
            return pair.swap();
        }

        @Operation
        public Object move() {
            return pair.copyFirstToSecond();
        }

        @Operation
        public Object write(@Param(gen = IntGen.class, conf = "1:9") int value) {
            return pair.setFirst(value);
        }
    }
}
