package io.polylog.sorted;

import static io.polylog.sorted.Trees.evens;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Heap;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Two operations on many leaves at one instant: clearing a map, and the snapshot of a short range. */
@ExtendWith(Stepped.class)
class WholeRangeTest {
    private static ChromaticTreeMap<Integer, Integer> on(Tree tree) {
        return Trees.mapOn(tree);
    }

    @Test
    void anUpdateBesideClearIsCountedAndNoOldKeyStays() {
        for (boolean clearStalls : new boolean[] {false, true}) {
            Schedules.stall(
                    () -> evens(2, 6),
                    tree -> clearOrUpdate(on(tree), clearStalls),
                    tree -> clearOrUpdate(on(tree), !clearStalls),
                    tree -> {
                        assertTrue(Set.of(3, 11).containsAll(on(tree).keySet()));
                        Trees.assertRedBlack(tree);
                    });
        }
    }

    private static void clearOrUpdate(Map<Integer, Integer> map, boolean clears) {
        if (clears) {
            map.clear();
        } else {
            map.put(3, 3);
            map.put(11, 11);
            map.remove(4);
        }
    }

    @Test
    void anIteratorSeesAClearThatReturnedBesideAStalledOne() {
        Schedules.stall(
                () -> evens(2, 6),
                tree -> on(tree).clear(),
                tree -> {
                    Iterator<Integer> keys = on(tree).keySet().iterator();
                    on(tree).clear();
                    assertTrue(Iterators.size(keys) <= 1);
                },
                Trees::assertRedBlack);
    }

    @Test
    void aStalledClearDoesNotMakeEachStepOfAnIteratorReadTheWholeMap() {
        assertTrue(stepsBesideAStalledClear(512) < 2 * stepsBesideAStalledClear(64));
    }

    /** Counts the steps for each entry of a walk over leaves that all have their tombstones, but are still there. */
    private static long stepsBesideAStalledClear(int size) {
        Comparator<Integer> order = Integer::compare;
        Tree tree = new Tree(new Order(order), 2);
        Map<Integer, Integer> map = Trees.filled(tree, IntStream.range(0, size));
        Leaf last = tree.find(size - 1);
        try (Scheduler scheduler = new Scheduler()) {
            Actor clearer = scheduler.spawn(map::clear);
            while (!(last.state() instanceof Seal.Tombstone)) {
                assertFalse(clearer.step(1));
            }
            Actor reader = scheduler.spawn(
                    () -> assertEquals(size, Iterators.size(map.keySet().iterator())));
            long steps = 0;
            while (!reader.step(100)) {
                steps += 100;
            }
            return steps / size;
        }
    }

    @Test
    void anIteratorDoesNotSearchForTheClearedKeysOfItsLeaf() {
        List<Integer> compared = new ArrayList<>();
        Map<Integer, Integer> map = new ChromaticTreeMap<>((one, other) -> {
            compared.add(one);
            return one.compareTo(other);
        });
        IntStream.range(0, 200).forEach(key -> map.put(key, key));
        Iterator<Integer> keys = map.keySet().iterator();
        map.clear();
        map.put(1000, 0);
        compared.clear();
        assertEquals(List.of(0, 1000), Lists.newArrayList(keys));
        assertTrue(compared.stream().noneMatch(key -> key > 0 && key < 20), compared::toString);
    }

    @Test
    void clearGoesOnLeafByLeafIfItCannotSealThemAll() {
        for (int allocations = 0; allocations < 20; allocations++) {
            Tree tree = evens(1, 20);
            try (Scheduler scheduler = new Scheduler()) {
                Actor clearer = scheduler.spawn(on(tree)::clear);
                clearer.failAllocationAfter(allocations);
                clearer.finish();
            }
            assertEquals(Map.of(), on(tree));
            Trees.assertRedBlack(tree);
        }
    }

    @Test
    void clearEndsAnIterationAndSparesASnapshot() {
        ChromaticTreeMap<Integer, Integer> map = on(evens(Tree.DEFAULT_CAPACITY, 500));
        Map<Integer, Integer> before = map.snapshot();
        Iterator<Integer> keys = map.keySet().iterator();
        map.clear();
        assertEquals(0, keys.next());
        assertFalse(keys.hasNext());
        assertEquals(on(evens(1, 500)), before);
    }

    /** The rival moves the one odd key to the other end of the range, and never has fewer than one. */
    @Test
    void aShortRangeIsReadAtOneInstant() {
        for (int capacity : new int[] {1, 3}) {
            for (boolean shared : new boolean[] {false, true}) {
                List<Map<Integer, Integer>> taken = new ArrayList<>();
                Schedules.stall(
                        () -> {
                            ChromaticTreeMap<Integer, Integer> map = Trees.filled(evens(capacity, 9), IntStream.of(13));
                            assertTrue(!shared || map.snapshot().size() == 10);
                            return map;
                        },
                        map -> taken.add(0, map.subMap(2, 15).snapshot()),
                        map -> {
                            map.put(3, 3);
                            map.remove(13);
                        },
                        map -> assertEquals(8, taken.get(0).size(), taken.get(0)::toString));
            }
        }
    }

    @Test
    void aShortRangeStartsNoGenerationAndHoldsOnlyItsOwnEntries() {
        Tree tree = evens(Tree.DEFAULT_CAPACITY, 5000);
        Branch entry = tree.entry();
        MapSnapshot<Integer, Integer> part = on(tree).subMap(1000, 1200).snapshot();
        assertSame(entry, tree.entry());
        assertEquals(on(tree).subMap(1000, 1200), part);
        assertTrue(Heap.reachableBytes(part) < Heap.reachableBytes(tree) / 20);

        assertEquals(4500, on(tree).tailMap(1000).snapshot().size());
        assertNotSame(entry, tree.entry());
    }
}
