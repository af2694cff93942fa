package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.testing.Heap;
import io.polylog.testing.Stepped;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Stepped.class)
class MemoryTest {
    private static final int WINDOW = 100;

    @ParameterizedTest
    @ValueSource(ints = {1, Tree.DEFAULT_CAPACITY})
    void aRemovedValueIsCollectableAtOnce(int capacity) {
        NavigableMap<Integer, Object> map = Trees.mapOn(Trees.tree(capacity));
        List<Reference<Object>> values = new ArrayList<>();
        for (int key = 0; key < 300; key++) {
            map.put(key, new Object());
            values.add(new WeakReference<>(map.get(key)));
        }
        IntStream.range(0, 50).forEach(map::remove);
        IntStream.range(50, 100).forEach(key -> map.put(key, "replaced"));
        IntStream.range(100, 150).forEach(key -> map.tailMap(100, true).pollFirstEntry());
        map.subMap(150, 200).clear();
        Heap.assertCollected(values.subList(0, 200));
        assertEquals(150, map.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, Tree.DEFAULT_CAPACITY})
    void aSlidingWindowStaysFlatBesideAnIdleIterator(int capacity) {
        NavigableMap<Integer, Integer> map = Trees.filled(Trees.tree(capacity), IntStream.range(0, WINDOW));
        List<Iterator<Integer>> idle = IntStream.of(0, WINDOW / 3, WINDOW - 2)
                .mapToObj(key -> map.tailMap(key, true).keySet().iterator())
                .toList();
        assertEquals(0, idle.get(0).next());
        slide(map, 2 * WINDOW);
        long early = Heap.reachableBytes(map, idle);
        slide(map, 50 * WINDOW);
        assertTrue(Heap.reachableBytes(map, idle) < early * 3 / 2);
    }

    @Test
    void aStalledUpdatePinsNoLaterHistory() {
        List<Reference<Object>> later = new ArrayList<>();
        NavigableMap<Integer, Integer> map = Trees.filled(Trees.tree(1), IntStream.range(1000, 1008));
        try (Scheduler scheduler = new Scheduler()) {
            // One thread frozen at each step of a removal, until one has time to finish.
            boolean finished = false;
            for (int steps = 1; !finished; steps++) {
                Actor stalled = scheduler.spawn(map::pollFirstEntry);
                finished = stalled.step(steps);
                map.put(map.lastKey() + 1, 0);
                slide(map, 1);
            }
            slide(map, WINDOW);
            map.forEach((key, value) -> later.add(new WeakReference<>(value)));
            slide(map, WINDOW);
            Heap.assertCollected(later);
        }
    }

    @Test
    void aMapThatShrinksJoinsItsLeaves() {
        NavigableMap<Integer, Integer> map = Trees.filled(Trees.tree(Tree.DEFAULT_CAPACITY), IntStream.range(0, 8000));
        long full = Heap.reachableBytes(map);
        map.keySet().removeIf(key -> key % 16 != 0);
        assertTrue(Heap.reachableBytes(map) < full / 12);
    }

    @Test
    void aNewMapIsSmall() {
        Map<String, String> one = new ChromaticTreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Map<String, String> other = new ChromaticTreeMap<>(String.CASE_INSENSITIVE_ORDER);
        assertTrue(Heap.reachableBytes(one, other) - Heap.reachableBytes(one) <= 160);
    }

    @Test
    void anEntryTakesAtMost14Bytes() {
        Integer[] keys = IntStream.range(0, 8000).boxed().toArray(Integer[]::new);
        List<Integer> shuffled = new ArrayList<>(List.of(keys));
        Collections.shuffle(shuffled, new Random(3));
        Map<Integer, Integer> map = new ChromaticTreeMap<>();
        shuffled.forEach(key -> map.put(key, key));
        assertTrue(Heap.reachableBytes(map, keys) - Heap.reachableBytes((Object) keys) <= 14L * map.size());
    }

    private static void slide(NavigableMap<Integer, Integer> map, int distance) {
        for (int i = 0; i < distance; i++) {
            int newest = map.lastKey() + 1;
            map.put(newest, newest);
            map.pollFirstEntry();
        }
    }
}
