package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Spliterator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpliteratorTest {
    private final NavigableMap<Integer, Integer> map =
            Trees.filled(Trees.tree(Tree.DEFAULT_CAPACITY), IntStream.range(0, 1000));

    @Test
    void reportsWhatItIs() {
        int ofValues = Spliterator.CONCURRENT | Spliterator.NONNULL | Spliterator.ORDERED;
        int ofKeys = ofValues | Spliterator.DISTINCT | Spliterator.SORTED;
        assertEquals(ofValues, map.values().spliterator().characteristics());
        assertEquals(ofKeys, map.keySet().spliterator().characteristics());
        assertEquals(ofKeys, map.entrySet().spliterator().characteristics());
        assertThrows(IllegalStateException.class, map.values().spliterator()::getComparator);
        Spliterator<Map.Entry<Integer, Integer>> entries =
                map.descendingMap().entrySet().spliterator();
        assertTrue(entries.getComparator().compare(Map.entry(2, 0), Map.entry(1, 0)) < 0);
        assertEquals(1000, entries.estimateSize());
        assertEquals(500, entries.trySplit().estimateSize());
    }

    @Test
    void everyViewSplitsDownToSingleEntries() {
        NavigableMap<Integer, Integer> part = map.subMap(100, false, 700, true);
        for (NavigableMap<Integer, Integer> view : List.of(map, map.descendingMap(), part, part.descendingMap())) {
            List<Integer> seen = new ArrayList<>();
            splitAll(view.values().spliterator(), seen);
            assertEquals(List.copyOf(view.values()), seen);
            assertEquals(seen, view.keySet().parallelStream().toList());
        }
    }

    private static void splitAll(Spliterator<Integer> spliterator, List<Integer> seen) {
        for (var prefix = spliterator.trySplit(); prefix != null; prefix = spliterator.trySplit()) {
            splitAll(prefix, seen);
        }
        int before = seen.size();
        spliterator.forEachRemaining(seen::add);
        assertTrue(seen.size() - before <= 1);
    }

    @Test
    void splitsAmidAdvancesAndUpdatesLoseNoKeyThatStays() {
        Random random = new Random(3);
        List<Integer> seen = new ArrayList<>();
        wander(map.keySet().spliterator(), seen, random);
        assertEquals(seen.stream().sorted().distinct().toList(), seen);
        assertEquals(100, seen.stream().filter(key -> key % 10 == 0).count());
    }

    private void wander(Spliterator<Integer> spliterator, List<Integer> seen, Random random) {
        while (spliterator.tryAdvance(seen::add)) {
            int key = 10 * random.nextInt(100) + 1 + random.nextInt(9);
            map.compute(key, (same, value) -> value == null ? key : null);
            Spliterator<Integer> prefix = random.nextInt(8) == 0 ? spliterator.trySplit() : null;
            if (prefix != null) {
                wander(prefix, seen, random);
            }
        }
    }
}
