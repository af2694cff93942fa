package io.polylog.sorted;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.LI_Result;

/** An outcome that is not listed is forbidden. */
public final class SortedStress {
    private SortedStress() {}

    /** Returns the paper's tree, in which each insertion and removal changes the shape. */
    private static ChromaticTreeMap<Integer, Integer> oneEntryALeaf(int... keys) {
        ChromaticTreeMap<Integer, Integer> map =
                new ChromaticTreeMap<>(new Range<Integer, Integer>(new Tree(new Order(null), 1)));
        for (int key : keys) {
            map.put(key, key);
        }
        return map;
    }

    @JCStressTest
    @Outcome(id = "2, 1", expect = ACCEPTABLE, desc = "both merges count, in one entry")
    @State
    public static class RacingMerges {
        private final NavigableMap<String, Integer> map = new ChromaticTreeMap<>();

        @Actor
        public void first() {
            map.merge("word", 1, Integer::sum);
        }

        @Actor
        public void second() {
            map.merge("word", 1, Integer::sum);
        }

        @Arbiter
        public void count(II_Result result) {
            result.r1 = map.get("word");
            result.r2 = map.size();
        }
    }

    @JCStressTest
    @Outcome(id = "[0, 2, 6, 7, 8, 9], 1", expect = ACCEPTABLE, desc = "no key is lost or hidden as it moves")
    @State
    public static class HandoverBesideInsertion {
        private final NavigableMap<Integer, Integer> map =
                new ChromaticTreeMap<>(new Range<Integer, Integer>(new Tree(new Order(null), 4)));

        /** Leaves [0] and [5 6 7 8 9], of which the second has just lost its first key. */
        public HandoverBesideInsertion() {
            IntStream.range(0, 10).forEach(key -> map.put(key, key));
            IntStream.range(1, 5).forEach(map::remove);
        }

        @Actor
        public void remove() {
            map.remove(5);
        }

        @Actor
        public void insertAndLook(LI_Result result) {
            map.put(2, 2);
            result.r2 = map.containsKey(6) ? 1 : 0;
        }

        @Arbiter
        public void list(LI_Result result) {
            result.r1 = map.keySet().toString();
        }
    }

    @JCStressTest
    @Outcome(id = "[1, 2, 4, 5], 4", expect = ACCEPTABLE, desc = "neither update is lost to the other's rebalancing")
    @State
    public static class RotationBesideRemoval {
        private final NavigableMap<Integer, Integer> map = oneEntryALeaf(1, 2, 3, 4);

        @Actor
        public void insert() {
            map.put(5, 5);
        }

        @Actor
        public void remove() {
            map.remove(3);
        }

        @Arbiter
        public void list(LI_Result result) {
            result.r1 = map.keySet().toString();
            result.r2 = map.size();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"3, 1", "5, 0"},
            expect = ACCEPTABLE,
            desc = "the poll takes the new key, or took the old one before the new one came")
    @State
    public static class PollAcrossLeaves {
        private final NavigableMap<Integer, Integer> map = oneEntryALeaf(0, 1, 5, 6);

        @Actor
        public void poll(II_Result result) {
            result.r1 = map.tailMap(2, true).pollFirstEntry().getKey();
        }

        @Actor
        public void insert(II_Result result) {
            map.put(3, 3);
            result.r2 = map.containsKey(5) ? 1 : 0;
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1, 1", "1, 2", "2, 2"},
            expect = ACCEPTABLE,
            desc = "the snapshot has the update only if the get that followed it had")
    @State
    public static class SnapshotThenGet {
        private final ChromaticTreeMap<Integer, Integer> map = new ChromaticTreeMap<>(Map.of(1, 1));
        private MapSnapshot<Integer, Integer> snapshot;

        @Actor
        public void update() {
            map.put(1, 2);
        }

        @Actor
        public void read(II_Result result) {
            snapshot = map.snapshot();
            result.r2 = map.get(1);
        }

        @Arbiter
        public void readSnapshot(II_Result result) {
            result.r1 = snapshot.get(1);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"[1, 2, 3, 4], 4", "[1, 2, 3, 4, 5], 5", "[2, 3, 4, 5], 4"},
            expect = ACCEPTABLE,
            desc = "the snapshot is one of the three instants, and counts what it shows")
    @State
    public static class SnapshotBesideRotation {
        private final ChromaticTreeMap<Integer, Integer> map = oneEntryALeaf(1, 2, 3, 4);

        @Actor
        public void update() {
            map.put(5, 5);
            map.remove(1);
        }

        @Actor
        public void read(LI_Result result) {
            MapSnapshot<Integer, Integer> snapshot = map.snapshot();
            result.r2 = snapshot.size();
            result.r1 = snapshot.keySet().toString();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"0, 42", "42, 42"},
            expect = ACCEPTABLE,
            desc = "a value stored in a hot leaf is seen whole or not yet, and survives the cooling")
    @State
    public static class HotValueBesideCooling {
        private final NavigableMap<Integer, int[]> map =
                new ChromaticTreeMap<>(new Range<>(new Tree(Order.NATURAL, 2)));

        public HotValueBesideCooling() {
            for (int i = 0; i < 3; i++) {
                map.put(1, new int[1]);
            }
        }

        @Actor
        public void store() {
            int[] value = new int[1];
            value[0] = 42;
            map.put(1, value);
        }

        @Actor
        public void insert(II_Result result) {
            map.put(0, new int[1]);
            result.r1 = map.get(1)[0];
        }

        @Arbiter
        public void read(II_Result result) {
            result.r2 = map.get(1)[0];
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1, 12", "-1, 12", "-1, -1"},
            expect = ACCEPTABLE,
            desc = "a short range has the later update only with the earlier, which is in the leaf that it reads first")
    @State
    public static class ShortSnapshot {
        private final ChromaticTreeMap<Integer, Integer> map =
                new ChromaticTreeMap<>(new Range<Integer, Integer>(new Tree(Order.NATURAL, 2)));

        public ShortSnapshot() {
            for (int key = 12; key > 0; key--) {
                map.put(key, key);
            }
        }

        @Actor
        public void update() {
            map.put(1, -1);
            map.put(12, -1);
        }

        @Actor
        public void read(II_Result result) {
            MapSnapshot<Integer, Integer> snapshot = map.tailMap(1).snapshot();
            result.r1 = snapshot.get(1);
            result.r2 = snapshot.get(12);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"-1", "42"},
            expect = ACCEPTABLE,
            desc = "not stored yet, or stored whole")
    @State
    public static class Publication {
        private final NavigableMap<Integer, int[]> map = new ChromaticTreeMap<>();

        @Actor
        public void put() {
            int[] value = new int[1];
            value[0] = 42;
            map.put(1, value);
        }

        @Actor
        public void get(I_Result result) {
            int[] value = map.get(1);
            result.r1 = value == null ? -1 : value[0];
        }
    }
}
