package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A range that is drained from its low end, in the middle of the map. */
@ExtendWith(Stepped.class)
class HandoverTest {
    // With a capacity of 6, ascending keys make a leaf that begins at ROUTER, among others of the size LEAF.
    private static final int ROUTER = 17;
    private static final int LEAF = 11;

    private static ChromaticTreeMap<Integer, Integer> on(Tree tree) {
        return Trees.mapOn(tree);
    }

    /**
     * Returns a tree in which the removal of {@code router + 1} is a handover. The leaf before is sparse if the router
     * is odd, and otherwise full.
     */
    private static Tree primed(int router) {
        Tree tree = Trees.tree(6);
        NavigableMap<Integer, Integer> map = Trees.filled(tree, IntStream.range(0, 5 * LEAF));
        IntStream.rangeClosed(router % 2 == 1 ? router - LEAF + 2 : router, router)
                .forEach(map::remove);
        return tree;
    }

    @ParameterizedTest
    @ValueSource(ints = {ROUTER, ROUTER + LEAF, ROUTER + 2 * LEAF})
    void theSecondRemovalOfAFirstKeyHandsOver(int router) {
        for (boolean shared : new boolean[] {false, true}) {
            Tree tree = primed(router);
            NavigableMap<Integer, Integer> expected = new TreeMap<>(on(tree));
            NavigableMap<Integer, Integer> before = shared ? on(tree).snapshot() : new TreeMap<>(expected);
            assertNotSame(tree.find(router - 1), tree.find(router + 2));
            assertEquals(router + 1, on(tree).remove(router + 1));
            assertSame(tree.find(router - 1), tree.find(router + 2));
            Trees.assertRedBlack(tree);
            assertEquals(expected, before);
            expected.remove(router + 1);
            assertEquals(expected, on(tree));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7})
    void aDrainReplacesFewLeavesForEachThatItEmpties(int stride) {
        int size = 1000;
        for (int from = 100; from < 160; from += 4) {
            Tree tree = Trees.tree(Tree.DEFAULT_CAPACITY);
            Trees.filled(tree, IntStream.range(0, size).map(i -> i * stride % size));
            Set<Leaf> leaves = new HashSet<>();
            for (int key = from; key < size; key++) {
                leaves.add(tree.find(key));
                assertEquals(key, on(tree).tailMap(from).pollFirstEntry().getKey());
            }
            assertTrue(leaves.size() < size / 3, leaves.size() + " leaves from " + from);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {ROUTER, ROUTER + LEAF})
    void randomHistoriesAreLinearizable(int router) {
        List<Tree> trees = new ArrayList<>();
        new RandomHistories<ChromaticTreeMap<Integer, Integer>, NavigableMap<Integer, Integer>>(
                        () -> {
                            trees.add(primed(router));
                            return on(trees.get(trees.size() - 1));
                        },
                        () -> new TreeMap<>(on(primed(router))),
                        TreeMap::new,
                        (thread, unique, random) -> {
                            int key = router + random.nextInt(-2, 5);
                            if (thread == 0) {
                                return new Call<>(
                                        "poll",
                                        map -> map.tailMap(router, true).pollFirstEntry(),
                                        model -> model.tailMap(router, true).pollFirstEntry());
                            } else if (random.nextInt(6) == 0) {
                                return new Call<>("snapshot", map -> new TreeMap<>(map.snapshot()), TreeMap::new);
                            }
                            Operation operation = Operation.any(random);
                            return new Call<>(
                                    operation + " " + key,
                                    map -> operation.apply(map, key, unique),
                                    model -> operation.apply(model, key, unique));
                        })
                .check(Effort.times(100), 3, 3);
        trees.forEach(Trees::assertRedBlack);
    }

    @ParameterizedTest
    @ValueSource(ints = {ROUTER, ROUTER + LEAF})
    void aStalledHandoverStopsNobodyAndLosesNothing(int router) {
        for (int changed : new int[] {router - 1, router + 2}) {
            NavigableMap<Integer, Integer> expected = new TreeMap<>(on(primed(router)));
            expected.remove(router + 1);
            expected.put(changed, -1);
            Schedules.stall(
                    () -> primed(router),
                    tree -> assertNotNull(on(tree).remove(router + 1)),
                    tree -> on(tree).put(changed, -1),
                    tree -> {
                        Trees.assertRedBlack(tree);
                        assertEquals(expected, on(tree));
                    });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {ROUTER, ROUTER + LEAF})
    void anIteratorSeesEachKeyThatIsHandedOverOnce(int router) {
        for (int from : new int[] {router - LEAF, router + 3}) {
            List<Integer> expected =
                    List.copyOf(on(primed(router)).tailMap(from).keySet());
            Schedules.stall(
                    () -> primed(router),
                    tree -> {
                        Iterator<Integer> keys = on(tree).tailMap(from).keySet().iterator();
                        List<Integer> seen = new ArrayList<>();
                        keys.forEachRemaining(seen::add);
                        assertEquals(without(expected, router + 1), without(seen, router + 1));
                    },
                    tree -> on(tree).remove(router + 1),
                    Trees::assertRedBlack);
        }
    }

    private static List<Integer> without(List<Integer> keys, int removed) {
        return keys.stream().filter(key -> key != removed).toList();
    }

    @Test
    void runningOutOfMemoryLosesNoOtherKey() {
        int deaths = Schedules.exhaustMemory(() -> primed(ROUTER), tree -> on(tree).remove(ROUTER + 1), tree -> {
            Trees.assertRedBlack(tree);
            assertEquals(5 * LEAF - ROUTER - 2, on(tree).tailMap(ROUTER + 2).size());
        });
        assertTrue(deaths > 5);
    }
}
