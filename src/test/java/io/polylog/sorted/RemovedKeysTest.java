package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.testing.Heap;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Once a removal has returned, the map neither compares nor holds the key. */
class RemovedKeysTest {
    private static final List<BiConsumer<NavigableMap<Job, Integer>, Job>> REMOVALS = List.of(
            Map::remove,
            (map, job) -> map.remove(job, job.id),
            (map, job) -> map.compute(job, (key, value) -> null),
            (map, job) -> map.computeIfPresent(job, (key, value) -> null),
            (map, job) -> map.merge(job, 0, (one, other) -> null),
            (map, job) -> map.tailMap(job, true).pollFirstEntry(),
            (map, job) -> map.headMap(job, true).pollLastEntry(),
            (map, job) -> map.tailMap(new Job(job.rank, job.id - 1), false).pollFirstEntry(),
            (map, job) -> map.subMap(job, true, job, true).clear(),
            (map, job) -> map.entrySet().remove(Map.entry(job, job.id)),
            (map, job) -> map.subMap(job, true, job, true).values().removeIf(value -> true),
            (map, job) -> {
                Iterator<Job> keys = map.headMap(job, true).descendingKeySet().iterator();
                keys.next();
                keys.remove();
            });

    private static NavigableMap<Job, Integer> jobs(int capacity, int count) {
        NavigableMap<Job, Integer> map = Trees.mapOn(Trees.tree(capacity));
        IntStream.range(0, count).forEach(id -> map.put(new Job(id, id), id));
        return map;
    }

    @Test
    void aKeyMayBeRemovedChangedAndAddedAgain() {
        Random random = new Random(3);
        List<Job> jobs = IntStream.range(0, 200).mapToObj(id -> new Job(id, id)).toList();
        NavigableSet<Job> set = new ChromaticTreeSet<>(jobs);
        for (int i = 0; i < 10_000; i++) {
            Job job = jobs.get(random.nextInt(jobs.size()));
            assertTrue(set.remove(job));
            job.rank = random.nextInt(1000);
            assertTrue(set.add(job));
        }
        assertEquals(200, set.size());
        assertEquals(jobs.stream().sorted().toList(), List.copyOf(set));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, Tree.DEFAULT_CAPACITY})
    void noMethodLeavesAKeyBehind(int capacity) {
        NavigableMap<Job, Integer> map = jobs(capacity, 4000);
        List<Reference<Job>> removed = removeAndFreeNineInTen(map);
        Heap.assertCollected(removed);
        assertEquals(400, map.keySet().stream().filter(map::containsKey).count());
    }

    private static List<Reference<Job>> removeAndFreeNineInTen(NavigableMap<Job, Integer> map) {
        Random random = new Random(3);
        List<Reference<Job>> removed = new ArrayList<>();
        List<Job> jobs = new ArrayList<>(map.keySet());
        while (jobs.size() > 400) {
            // The tree notes its outermost leaves, and a dropped snapshot leaves shared nodes behind.
            assertTrue(map.firstKey().compareTo(map.lastKey()) < 0);
            if (random.nextInt(200) == 0) {
                assertFalse(((ChromaticTreeMap<Job, Integer>) map).snapshot().isEmpty());
            }
            Job job = jobs.remove(random.nextInt(jobs.size()));
            REMOVALS.get(random.nextInt(REMOVALS.size())).accept(map, job);
            job.freed = true;
            removed.add(new WeakReference<>(job));
        }
        return removed;
    }

    @Test
    void theNoteOfAnEdgeHoldsNoRemovedKey() {
        for (boolean afterSnapshot : new boolean[] {false, true}) {
            ChromaticTreeMap<Job, Integer> map = (ChromaticTreeMap<Job, Integer>) jobs(1, 10);
            List<Reference<Job>> ends =
                    List.of(new WeakReference<>(map.firstKey()), new WeakReference<>(map.lastKey()));
            assertTrue(!afterSnapshot || map.snapshot().size() == 10);
            ends.forEach(end -> map.remove(end.get()));
            Heap.assertCollected(ends);
            assertEquals(8, map.size());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, Tree.DEFAULT_CAPACITY})
    void aLoopMayRemoveAndFreeItsCurrentKey(int capacity) {
        for (boolean descending : new boolean[] {false, true}) {
            NavigableMap<Job, Integer> map = jobs(capacity, 900);
            NavigableMap<Job, Integer> view = descending ? map.descendingMap() : map;
            for (Job job : view.keySet()) {
                job.freed = job.id % 3 == 0 && map.remove(job) != null;
            }
            view.forEach((job, id) -> job.freed = id % 3 == 1 && map.remove(job) != null);
            assertEquals(IntStream.range(0, 300).mapToObj(i -> 3 * i + 2).toList(), List.copyOf(map.values()));
        }
    }

    @Test
    void aLoopMayRemoveAndFreeOrMoveTheKeyThatWasReadAhead() {
        for (int capacity : new int[] {8, Tree.DEFAULT_CAPACITY}) {
            for (int victim = 2; victim < 98; victim++) {
                for (int newRank : new int[] {0, -1, victim + 8, 1000}) {
                    for (boolean afterCopying : new boolean[] {false, true}) {
                        assertEquals(
                                99,
                                countOthersVisited(jobs(capacity, 100), victim, newRank, afterCopying),
                                List.of(capacity, victim, newRank, afterCopying).toString());
                    }
                }
            }
        }
    }

    /** Just before the victim's turn, removes it, and frees it or with a rank other than 0 adds it again. */
    private static int countOthersVisited(
            NavigableMap<Job, Integer> map, int victim, int newRank, boolean afterCopying) {
        Job next = map.ceilingKey(new Job(victim, 0));
        List<Integer> seen = new ArrayList<>();
        map.forEach((job, id) -> {
            if (id >= 0 && seen.add(id) && id == victim - 1 && next.rank == victim) {
                if (afterCopying) {
                    assertFalse(
                            ((ChromaticTreeMap<Job, Integer>) map).snapshot().isEmpty());
                    map.put(next, victim);
                }
                map.remove(next);
                next.rank = newRank;
                next.freed = newRank == 0 || map.put(next, -1) != null;
            }
        });
        return seen.size();
    }

    /** The rival runs inside a comparison: it removes the key that the search has loaded, changes it, and adds it. */
    @Test
    void aKeyThatChangesUnderASearchDoesNotMisplaceAnother() {
        for (int rank = 5; rank < 2000; rank += 70) {
            for (int comparisons = 0; comparisons < 12; comparisons++) {
                Job added = new Job(rank, -1);
                int[] countdown = {comparisons};
                List<NavigableSet<Job>> set = new ArrayList<>();
                set.add(new ChromaticTreeSet<>((Job one, Job other) -> {
                    if (one == added && countdown[0]-- == 0 && set.get(0).remove(other)) {
                        other.rank = 9999;
                        set.get(0).add(other);
                    }
                    return one.compareTo(other);
                }));
                IntStream.range(0, 200).forEach(id -> set.get(0).add(new Job(10 * id, id)));
                assertTrue(set.get(0).add(added));
                List<Job> jobs = List.copyOf(set.get(0));
                assertEquals(jobs.stream().sorted().toList(), jobs);
            }
        }
    }

    @Test
    void aMapWhoseKeysAreAllFreedCanStillBeWalkedAndCleared() {
        NavigableMap<Job, Integer> map = jobs(Tree.DEFAULT_CAPACITY, 2000);
        for (Job job : map.keySet()) {
            job.freed = true;
        }
        assertEquals(2000, List.copyOf(map.descendingMap().values()).size());
        assertEquals(0, map.pollFirstEntry().getValue());
        map.clear();
        assertEquals(0, map.size());
    }
}
