package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.DataRecord.Side;
import io.polylog.sorted.Rebalancing.Rule;
import io.polylog.sorted.Rebalancing.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BalanceTest {
    /** Owes its cleanups until told, as if each updating thread had stalled. Some rules fire only then. */
    private static final class Indebted extends Tree {
        private static final long serialVersionUID = 1;

        final transient List<Object> owed = new ArrayList<>();
        final transient Set<Step> fired = new HashSet<>();

        Indebted(int capacity) {
            super(new Order(null), capacity);
        }

        @Override
        void cleanup(Object key) {
            owed.add(key);
        }

        void settle(Random random) {
            Collections.shuffle(owed, random);
            for (Object key : owed) {
                Path path = new Path(this, key, Side.RIGHT);
                for (Node violation = path.findViolation(); violation != null; violation = path.findViolation()) {
                    Step step = Rebalancing.tryRebalance(this, path, violation);
                    assertNotNull(step, "an attempt failed without contention");
                    fired.add(step);
                    Trees.assertChromatic(this);
                }
            }
            owed.clear();
        }
    }

    @Property(tries = 3, seed = "3")
    void everyRuleFiresOnBothSidesAndKeepsTheTreeChromatic(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 2) int capacity) {
        Random random = new Random(seed);
        Indebted tree = new Indebted(capacity);
        Map<Integer, Integer> map = Trees.mapOn(tree);
        Map<Integer, Integer> model = new TreeMap<>();
        for (int round = 0; round < 1000; round++) {
            for (int i = random.nextInt(100); i > 0; i--) {
                int key = random.nextInt(100 * capacity * capacity);
                if (random.nextInt(10) < (round / 4 % 2 == 0 ? 8 : 2)) {
                    assertEquals(model.put(key, i), map.put(key, i));
                } else {
                    assertEquals(model.remove(key), map.remove(key));
                }
            }
            assertTrue(Trees.assertChromatic(tree) <= tree.owed.size(), "more violations than cleanups owed");
            tree.settle(random);
            Trees.assertRedBlack(tree);
            assertEquals(model, map);
        }
        assertEquals(2 * Rule.values().length, tree.fired.size(), tree.fired::toString);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, Tree.DEFAULT_CAPACITY})
    void sortedInsertsLeaveALogarithmicHeight(int capacity) {
        int bits = 13;
        int leafBits = Integer.numberOfTrailingZeros(Math.max(1, capacity / 2));
        for (int sign : new int[] {1, -1}) {
            Tree tree = Trees.tree(capacity);
            Trees.filled(tree, IntStream.range(0, 1 << bits).map(i -> sign * i));
            Trees.assertRedBlack(tree);
            assertTrue(Trees.height(tree.root()) <= 2 * (bits - leafBits));
        }
    }

    @Property(tries = 1)
    void aTreeFarOutOfBalanceStillWorksAndRecovers() {
        Indebted tree = new Indebted(1);
        Map<Integer, Integer> map = Trees.filled(tree, IntStream.range(0, 200));
        assertEquals(199, Trees.height(tree.root()));
        assertEquals(IntStream.range(0, 200).boxed().toList(), List.copyOf(map.keySet()));
        tree.settle(new Random(3));
        Trees.assertRedBlack(tree);
    }
}
