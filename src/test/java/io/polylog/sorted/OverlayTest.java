package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.DataRecord.Side;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Heap;
import io.polylog.testing.Stepped;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Hot leaves, and the chains at the ends of a map. */
@ExtendWith(Stepped.class)
class OverlayTest {
    private static final int CAPACITY = 4;
    private static final int HOT_KEY = 6;

    private static ChromaticTreeMap<Integer, Integer> on(Tree tree) {
        return Trees.mapOn(tree);
    }

    /** Returns the keys 1 to 13, with a chain at each end and a hot leaf between them. */
    private static Tree overlaid() {
        Tree tree = Trees.tree(CAPACITY);
        Map<Integer, Integer> map = Trees.filled(tree, IntStream.range(0, 12));
        assertEquals(0, on(tree).pollFirstEntry().getKey());
        IntStream.rangeClosed(0, CAPACITY).forEach(i -> map.put(HOT_KEY, HOT_KEY + CAPACITY - i));
        tree.expectAppendsIfLast(tree.find(11));
        Trees.filled(tree, IntStream.of(12, 13));
        assertInstanceOf(Chain.class, tree.find(Bound.NONE, Side.RIGHT).state());
        assertInstanceOf(HotRun.class, tree.find(HOT_KEY).state());
        assertInstanceOf(Chain.class, tree.find(Bound.NONE, Side.LEFT).state());
        return tree;
    }

    @Test
    void randomHistoriesAreLinearizable() {
        List<Tree> trees = new ArrayList<>();
        new RandomHistories<ChromaticTreeMap<Integer, Integer>, NavigableMap<Integer, Integer>>(
                        () -> {
                            trees.add(overlaid());
                            return on(trees.get(trees.size() - 1));
                        },
                        () -> new TreeMap<>(on(overlaid())),
                        TreeMap::new,
                        (thread, unique, random) -> call(unique, random))
                .check(Effort.times(200), 3, 5);
        trees.forEach(Trees::assertRedBlack);
    }

    private static Call<ChromaticTreeMap<Integer, Integer>, NavigableMap<Integer, Integer>> call(
            int unique, RandomGenerator random) {
        return switch (random.nextInt(8)) {
            case 0, 1 -> call(Operation.MERGE, HOT_KEY - random.nextInt(2), unique);
            case 2 -> call(Operation.POLL_FIRST, 0, unique);
            case 3 -> call(Operation.PUT, 14 + random.nextInt(4), unique);
            case 4 -> call(Operation.GET, random.nextInt(16), unique);
            case 5 -> new Call<>("snapshot", ChromaticTreeMap::snapshot, TreeMap::new);
            default -> call(Operation.any(random), random.nextInt(16), unique);
        };
    }

    private static Call<ChromaticTreeMap<Integer, Integer>, NavigableMap<Integer, Integer>> call(
            Operation operation, int key, int value) {
        return new Call<>(
                operation + " " + key,
                map -> operation.apply(map, key, value),
                model -> operation.apply(model, key, value));
    }

    /** Each pair commutes, so the result is the same wherever the first stalls. */
    @Test
    void aStalledUpdateOrCoolingStopsNobodyAndLosesNothing() {
        Consumer<NavigableMap<Integer, Integer>> overlayUpdates = map -> {
            map.merge(HOT_KEY, 10, Integer::sum);
            map.pollFirstEntry();
            map.put(14, 14);
        };
        Consumer<NavigableMap<Integer, Integer>> coolings = map -> {
            map.remove(HOT_KEY - 1);
            map.put(3, -3);
            map.remove(13);
        };
        NavigableMap<Integer, Integer> expected = new TreeMap<>(on(overlaid()));
        overlayUpdates.andThen(coolings).accept(expected);
        for (boolean coolingStalls : new boolean[] {false, true}) {
            Schedules.stall(
                    OverlayTest::overlaid,
                    tree -> (coolingStalls ? coolings : overlayUpdates).accept(on(tree)),
                    tree -> (coolingStalls ? overlayUpdates : coolings).accept(on(tree)),
                    tree -> {
                        assertEquals(expected, on(tree));
                        Trees.assertRedBlack(tree);
                    });
        }
    }

    @Test
    void aReadThatCoolsEndsUnderStarvation() {
        NavigableMap<Integer, Integer> map = on(overlaid());
        Runnable read = () ->
                assertEquals(HOT_KEY, map.tailMap(HOT_KEY).keySet().iterator().next());
        assertTrue(Schedules.starve(read, i -> map.merge(HOT_KEY, 1, Integer::sum))
                        .orElseThrow()
                < 60);
    }

    @Test
    void lookupsAndTheEndsLeaveAnOverlayAsItIs() {
        Tree tree = overlaid();
        NavigableMap<Integer, Integer> map = on(tree);
        List<Object> before = states(tree);
        IntStream.range(1, 14).forEach(key -> assertEquals(key, map.get(key)));
        assertEquals(List.of(1, 13), List.of(map.firstKey(), map.lastKey()));
        assertNull(map.get(0));
        assertNull(map.headMap(1, false).pollFirstEntry());
        assertEquals(Map.entry(HOT_KEY, HOT_KEY), map.floorEntry(HOT_KEY));
        assertEquals(before, states(tree));
        assertEquals(HOT_KEY + 1, map.merge(HOT_KEY, 1, Integer::sum));
        assertSame(before.get(1), tree.find(HOT_KEY).state());
    }

    private static List<Object> states(Tree tree) {
        return IntStream.of(1, HOT_KEY, 13)
                .mapToObj(key -> tree.find(key).state())
                .toList();
    }

    @Test
    void aSnapshotTakenInAFunctionOnAHotKeyLacksItsResult() {
        ChromaticTreeMap<Integer, Integer> map = on(overlaid());
        List<Map<Integer, Integer>> taken = new ArrayList<>();
        map.compute(HOT_KEY, (key, value) -> taken.add(map.snapshot()) ? -1 : 0);
        assertEquals(List.of(HOT_KEY, -1), List.of(taken.get(0).get(HOT_KEY), map.get(HOT_KEY)));
    }

    @Test
    void runningOutOfMemoryWhileCoolingLosesNothing() {
        NavigableMap<Integer, Integer> expected = new TreeMap<>(on(overlaid()));
        expected.put(HOT_KEY, 0);
        int deaths = Schedules.exhaustMemory(
                OverlayTest::overlaid, tree -> on(tree).forEach((key, value) -> assertEquals(key, value)), tree -> {
                    assertEquals(HOT_KEY, on(tree).put(HOT_KEY, 0));
                    assertEquals(expected, on(tree));
                });
        assertTrue(deaths > CAPACITY);
    }

    @Test
    void anOverlayHoldsNothingThatHasGone() {
        Tree tree = Trees.tree(Tree.DEFAULT_CAPACITY);
        NavigableMap<Integer, Object> map = Trees.mapOn(tree);
        IntStream.range(0, 200).forEach(key -> map.put(key, new Object()));
        List<Reference<Object>> gone = new ArrayList<>();
        IntStream.range(0, 10)
                .forEach(i -> gone.add(new WeakReference<>(map.pollFirstEntry().getValue())));
        IntStream.range(0, 50).forEach(i -> gone.add(new WeakReference<>(map.put(100, new Object()))));
        assertInstanceOf(Chain.class, tree.find(10).state());
        assertInstanceOf(HotRun.class, tree.find(100).state());
        Heap.assertCollected(gone);
        assertNotNull(map.get(100));
    }

    @Test
    void storingTheSameValueCopiesNothing() {
        Tree tree = Trees.tree(CAPACITY);
        Map<Integer, Integer> map = Trees.filled(tree, IntStream.of(1, 2));
        Object run = tree.find(1).state();
        assertEquals(1, map.compute(1, (key, value) -> value));
        assertSame(run, tree.find(1).state());
    }
}
