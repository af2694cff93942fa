package io.polylog.universal;

import io.polylog.testing.Effort;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Model-checks each variant against a plain number, and rejects any wait for another thread. */
public class LincheckTest {
    @ParameterizedTest
    @ValueSource(
            classes = {
                FDirect.class,
                FSeated.class,
                SDirect.class,
                SSeated.class,
                LsDirect.class,
                LsSeated.class,
                BlsDirect.class,
                BlsSeated.class
            })
    void isLinearizableAndNonBlocking(Class<?> subject) {
        Effort.modelChecking(1, 50)
                .actorsBefore(1)
                .actorsAfter(1)
                .sequentialSpecification(Model.class)
                .check(subject);
    }

    /** The operations, which do not commute. */
    public abstract static class Subject {
        private final Register register;

        Subject(Variant variant) {
            register = variant.create();
        }

        @Operation
        public long get() {
            return register.get();
        }

        @Operation
        public long mix(@Param(gen = IntGen.class, conf = "1:9") int salt) {
            return register.getAndUpdate(value -> mixed(value, salt));
        }

        @Operation
        public long halve() {
            return register.getAndUpdate(LincheckTest::halved);
        }
    }

    public static class Model {
        private long value;

        public long get() {
            return value;
        }

        public long mix(int salt) {
            return replace(mixed(value, salt));
        }

        public long halve() {
            return replace(halved(value));
        }

        private long replace(long next) {
            long old = value;
            value = next;
            return old;
        }
    }

    private static long mixed(long value, int salt) {
        return 31 * value + salt;
    }

    private static long halved(long value) {
        if (value % 2 != 0) {
            throw new ArithmeticException("odd");
        }
        return value / 2;
    }

    public static class FDirect extends Subject {
        public FDirect() {
            super(Variant.F);
        }
    }

    public static class FSeated extends Subject {
        public FSeated() {
            super(Variant.F_SEATED);
        }
    }

    public static class SDirect extends Subject {
        public SDirect() {
            super(Variant.S);
        }
    }

    public static class SSeated extends Subject {
        public SSeated() {
            super(Variant.S_SEATED);
        }
    }

    public static class LsDirect extends Subject {
        public LsDirect() {
            super(Variant.LS);
        }
    }

    public static class LsSeated extends Subject {
        public LsSeated() {
            super(Variant.LS_SEATED);
        }
    }

    public static class BlsDirect extends Subject {
        public BlsDirect() {
            super(Variant.BLS);
        }
    }

    public static class BlsSeated extends Subject {
        public BlsSeated() {
            super(Variant.BLS_SEATED);
        }
    }
}
