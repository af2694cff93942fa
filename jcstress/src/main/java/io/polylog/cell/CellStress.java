package io.polylog.cell;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/** An outcome that is not listed is forbidden. */
public final class CellStress {
    private CellStress() {}

    @JCStressTest
    @Outcome(
            id = {"1, 1", "2, 2"},
            expect = ACCEPTABLE,
            desc = "at least one SC wins, and each winner counts")
    @State
    public static class RacingStores {
        private final LongCell cell = new LongCell(0);
        private boolean firstWon;
        private boolean secondWon;

        @Actor
        public void first() {
            firstWon = increment();
        }

        @Actor
        public void second() {
            secondWon = increment();
        }

        @Arbiter
        public void count(II_Result result) {
            result.r1 = (firstWon ? 1 : 0) + (secondWon ? 1 : 0);
            result.r2 = (int) cell.read();
        }

        private boolean increment() {
            LongCell.Link link = cell.loadLinked();
            return cell.storeConditional(link, link.value() + 1);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"-1", "42"},
            expect = ACCEPTABLE,
            desc = "not stored yet, or stored whole")
    @State
    public static class Publication {
        private final Cell<int[]> cell = new Cell<>(null);

        @Actor
        public void store() {
            int[] value = new int[1];
            value[0] = 42;
            cell.storeConditional(cell.loadLinked(), value);
        }

        @Actor
        public void read(I_Result result) {
            int[] value = cell.read();
            result.r1 = value == null ? -1 : value[0];
        }
    }
}
