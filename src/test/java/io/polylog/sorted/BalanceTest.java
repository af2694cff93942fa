package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.DataRecord.Side;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BalanceTest {
    private record Step(Rule rule, Side side) {}

    /** Owes its cleanups until told, as if each updating thread had stalled. Some rules fire only then. */
    private static final class Indebted extends Tree {
        private static final long serialVersionUID = 1;

        final transient List<Path> owed = new ArrayList<>();
        final transient Set<Step> fired = new HashSet<>();

        Indebted(int capacity) {
            super(new Order(null), capacity);
        }

        @Override
        void cleanup(Path path) {
            owed.add(path);
        }

        void settle(Random random) {
            Collections.shuffle(owed, random);
            for (Path path : owed) {
                // The tree has changed since the stack was made, so an attempt may fail on each level of it.
                int staleLevels = path.parentLevel();
                for (Node violation = path.findViolation(); violation != null; violation = path.findViolation()) {
                    Rebalancing attempt = new Rebalancing(path, violation);
                    Rule rule = attempt.attempt();
                    if (rule == null) {
                        assertTrue(staleLevels-- > 0, "an attempt failed without contention");
                    } else {
                        fired.add(new Step(rule, attempt.side()));
                    }
                    Trees.assertChromatic(this);
                }
            }
            owed.clear();
        }
    }

    @Test
    void everyRuleFiresOnBothSidesAndKeepsTheTreeChromatic() {
        Set<Step> fired = new HashSet<>(churn(1));
        fired.addAll(churn(2));
        assertEquals(2 * Rule.values().length, fired.size(), fired::toString);
    }

    /** Snapshots now and then make the rules copy shared nodes too. */
    private static Set<Step> churn(int capacity) {
        Random random = new Random(3);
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
            Map<Integer, Integer> before =
                    round % 3 == 0 ? Trees.<Integer, Integer>mapOn(tree).snapshot() : map;
            tree.settle(random);
            Trees.assertRedBlack(tree);
            assertEquals(model, map);
            assertEquals(model, before);
        }
        return tree.fired;
    }

    /** Drains move keys between leaves, which must not take a cleanup away from its violation. */
    @Test
    void owedCleanupsStillFindTheirViolationsAfterDrains() {
        Random random = new Random(3);
        Indebted tree = new Indebted(8);
        NavigableMap<Integer, Integer> map = Trees.mapOn(tree);
        for (int round = 0; round < 2000; round++) {
            random.ints(60, 0, 400).forEach(key -> map.put(key, key));
            for (int drains = 0; drains < 8; drains++) {
                NavigableMap<Integer, Integer> tail = map.tailMap(random.nextInt(400), true);
                IntStream.range(0, random.nextInt(10)).forEach(i -> tail.pollFirstEntry());
            }
            tree.settle(random);
            Trees.assertRedBlack(tree);
        }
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
            assertTrue(Trees.height(Trees.root(tree)) <= 2 * (bits - leafBits));
        }
    }

    @Test
    void aTreeFarOutOfBalanceStillWorksAndRecovers() {
        Indebted tree = new Indebted(1);
        Map<Integer, Integer> map = Trees.filled(tree, IntStream.range(0, 200));
        assertEquals(199, Trees.height(Trees.root(tree)));
        assertEquals(IntStream.range(0, 200).boxed().toList(), List.copyOf(map.keySet()));
        tree.settle(new Random(3));
        Trees.assertRedBlack(tree);
    }
}
