package io.polylog.snapshot;

import io.polylog.testing.Effort;
import java.util.List;
import org.jetbrains.lincheck.datastructures.BooleanGen;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;

/** Model checking of each public class against its own sequential behaviour, which the other tests pin down. */
public class LincheckTest {
    @Test
    void maxRegister() {
        Effort.modelChecking(2, 50).check(Max.class);
    }

    @Test
    void atomicSnapshot() {
        Effort.modelChecking(2, 50).check(Atomic.class);
    }

    @Test
    void boundedMaxRegister() {
        Effort.modelChecking(2, 50).check(BoundedRegister.class);
    }

    @Test
    void boundedMaxArray() {
        Effort.modelChecking(2, 50).check(BoundedArray.class);
    }

    @Test
    void registerSnapshot() {
        Effort.modelChecking(1, 20).actorsBefore(1).actorsAfter(1).check(Register.class);
    }

    /** Covers the word, the tree that a lost race creates, and the seats. */
    @Param(name = "value", gen = IntGen.class, conf = "1:9")
    public static class Max {
        private final MaxRegister direct = new MaxRegister(0);
        private final MaxRegister seated = new MaxRegister(0, 0);

        @Operation
        public void write(@Param(gen = BooleanGen.class) boolean inSeat, @Param(name = "value") int value) {
            (inSeat ? seated : direct).write(value);
        }

        @Operation
        public long read(@Param(gen = BooleanGen.class) boolean inSeat) {
            return (inSeat ? seated : direct).read();
        }
    }

    @Param(name = "small", gen = IntGen.class, conf = "0:2")
    public static class Atomic {
        private final AtomicSnapshot<Integer> snapshot = new AtomicSnapshot<>(3, -1, Integer::sum, 1);

        @Operation
        public void update(@Param(name = "small") int component, @Param(name = "small") int value) {
            snapshot.update(component, value);
        }

        @Operation
        public List<Integer> scan() {
            return List.copyOf(snapshot.scan());
        }

        @Operation
        public int aggregate() {
            return snapshot.aggregate();
        }
    }

    @Param(name = "value", gen = IntGen.class, conf = "0:7")
    public static class BoundedRegister {
        private final BoundedMaxRegister register = new BoundedMaxRegister(7);

        @Operation
        public void write(@Param(name = "value") int value) {
            register.write(value);
        }

        @Operation
        public long read() {
            return register.read();
        }
    }

    @Param(name = "value", gen = IntGen.class, conf = "0:3")
    public static class BoundedArray {
        private final BoundedMaxArray array = new BoundedMaxArray(3);

        @Operation
        public void writeLeft(@Param(name = "value") int value) {
            array.writeLeft(value);
        }

        @Operation
        public void writeRight(@Param(name = "value") int value) {
            array.writeRight(value);
        }

        @Operation
        public BoundedMaxArray.Pair scan() {
            return array.scan();
        }
    }

    public static class Register {
        private final Snapshot<Integer> snapshot = new RegisterSnapshot<>(2, 0, new Parameters(4, 1, () -> () -> 0));

        @Operation(nonParallelGroup = "left")
        public void updateLeft(@Param(gen = IntGen.class) int value) {
            snapshot.update(0, value);
        }

        @Operation(nonParallelGroup = "right")
        public void updateRight(@Param(gen = IntGen.class) int value) {
            snapshot.update(1, value);
        }

        @Operation
        public List<Integer> scan() {
            return List.copyOf(snapshot.scan());
        }
    }
}
