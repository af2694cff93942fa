package io.polylog.snapshot;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** In each test both actors write and then read, so one must see the other. An outcome not listed is forbidden. */
public final class SnapshotStress {
    private SnapshotStress() {}

    /** Updates a component to a mutable object, and adds up what a scan shows: an unsafe publication would show 0. */
    private static int updateAndSum(Snapshot<int[]> snapshot, int component, int amount) {
        int[] value = new int[1];
        value[0] = amount;
        snapshot.update(component, value);
        List<int[]> view = snapshot.scan();
        return view.get(0)[0] + view.get(view.size() - 1)[0];
    }

    @JCStressTest
    @Outcome(
            id = {"1, 2", "2, 2"},
            expect = ACCEPTABLE,
            desc = "the larger write is never lost")
    @State
    public static class Max {
        private final MaxRegister register = new MaxRegister(0);

        @Actor
        public void smaller(JJ_Result result) {
            register.write(1);
            result.r1 = register.read();
        }

        @Actor
        public void larger(JJ_Result result) {
            register.write(2);
            result.r2 = register.read();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"4, 7", "7, 7"},
            expect = ACCEPTABLE,
            desc = "a write shows even if its subtree dies under it")
    @State
    public static class BoundedMax {
        private final BoundedMaxRegister register = new BoundedMaxRegister(7);

        @Actor
        public void smaller(JJ_Result result) {
            register.write(4);
            result.r1 = register.read();
        }

        @Actor
        public void larger(JJ_Result result) {
            register.write(7);
            result.r2 = register.read();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1, 3", "3, 2", "3, 3"},
            expect = ACCEPTABLE,
            desc = "the scans are ordered")
    @State
    public static class BoundedArray {
        private final BoundedMaxArray array = new BoundedMaxArray(3);

        @Actor
        public void left(JJ_Result result) {
            array.writeLeft(1);
            result.r1 = sum();
        }

        @Actor
        public void right(JJ_Result result) {
            array.writeRight(2);
            result.r2 = sum();
        }

        private long sum() {
            BoundedMaxArray.Pair pair = array.scan();
            return pair.left() + pair.right();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1, 3", "3, 2", "3, 3"},
            expect = ACCEPTABLE,
            desc = "the scans are ordered, and values whole")
    @State
    public static class Atomic {
        private final Snapshot<int[]> snapshot = new AtomicSnapshot<>(9, new int[1]);

        @Actor
        public void first(II_Result result) {
            result.r1 = updateAndSum(snapshot, 0, 1);
        }

        @Actor
        public void last(II_Result result) {
            result.r2 = updateAndSum(snapshot, 8, 2);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1, 3", "3, 2", "3, 3"},
            expect = ACCEPTABLE,
            desc = "the same, while an epoch rolls over")
    @State
    public static class Register {
        private final Snapshot<int[]> snapshot =
                new RegisterSnapshot<>(2, new int[1], new Parameters(3, 1, () -> () -> 0));

        @Actor
        public void first(II_Result result) {
            result.r1 = updateAndSum(snapshot, 0, 1);
        }

        @Actor
        public void last(II_Result result) {
            result.r2 = updateAndSum(snapshot, 1, 2);
        }
    }
}
