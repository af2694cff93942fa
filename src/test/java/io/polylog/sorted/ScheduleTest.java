package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.DataRecord.Side;
import io.polylog.steps.Actor;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tree under the step scheduler's adversaries. */
@ExtendWith(Stepped.class)
class ScheduleTest {
    private static ChromaticTreeMap<Integer, Integer> on(Tree tree) {
        return Trees.mapOn(tree);
    }

    /** Returns a tree of the first {@code size} multiples of {@code stride}. */
    private static Tree multiples(int capacity, int size, int stride) {
        Tree tree = Trees.tree(capacity);
        Trees.filled(tree, IntStream.range(0, size).map(i -> stride * i));
        return tree;
    }

    @ParameterizedTest
    @CsvSource({"1, 5", "3, 5", "2, 0"})
    void randomHistoriesOnViewsAreLinearizable(int capacity, int size) {
        List<Tree> trees = new ArrayList<>();
        new RandomHistories<NavigableMap<Integer, Integer>, NavigableMap<Integer, Integer>>(
                        () -> {
                            trees.add(multiples(capacity, size, 2));
                            return on(trees.get(trees.size() - 1));
                        },
                        () -> new TreeMap<>(on(multiples(capacity, size, 2))),
                        TreeMap::new,
                        (thread, unique, random) -> {
                            Operation operation = Operation.any(random);
                            int key = random.nextInt(9);
                            int reach = 1 + random.nextInt(4);
                            UnaryOperator<NavigableMap<Integer, Integer>> view =
                                    map -> reach == 4 ? map : map.subMap(key - reach, false, key + reach, false);
                            return new Call<>(
                                    operation + " " + key + " within " + reach,
                                    map -> operation.apply(view.apply(map), key, unique),
                                    model -> operation.apply(view.apply(model), key, unique));
                        })
                .check(Effort.times(150), 3, 5);
        trees.forEach(Trees::assertRedBlack);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void racingCleanupsLeaveARedBlackTree(int capacity) {
        int threads = 6;
        for (int seed = 0; seed < Effort.times(12); seed++) {
            Tree tree = multiples(capacity, 48, 1);
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> actors = IntStream.range(0, threads)
                        .mapToObj(thread -> scheduler.spawn(6, i -> {
                            assertNotNull(on(tree).remove(threads * i + thread));
                            on(tree).put(48 + threads * i + thread, 0);
                            assertTrue(thread > 0 || on(tree).snapshot().containsKey(48));
                        }))
                        .toList();
                Schedules.random(scheduler, actors, new SplittableRandom(seed));
            }
            Trees.assertRedBlack(tree);
            assertEquals(IntStream.range(36, 84).boxed().toList(), List.copyOf(on(tree).keySet()));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aStalledUpdateStopsNobody(int capacity) {
        List<Consumer<NavigableMap<Integer, Integer>>> victims = List.of(
                map -> map.put(17, 17),
                map -> map.remove(6),
                map -> map.tailMap(7, true).pollFirstEntry(),
                map -> map.subMap(3, 9).clear());
        for (Consumer<NavigableMap<Integer, Integer>> victim : victims) {
            NavigableMap<Integer, Integer> expected = new TreeMap<>(on(multiples(capacity, 8, 2)));
            victim.accept(expected);
            Schedules.stall(
                    () -> multiples(capacity, 8, 2),
                    tree -> victim.accept(on(tree)),
                    tree -> disturbEverywhere(on(tree)),
                    tree -> {
                        Trees.assertRedBlack(tree);
                        assertEquals(expected, on(tree));
                    });
        }
    }

    /** Writes to every leaf, reshapes the tree and reads it in every way, and leaves its entries as they were. */
    private static void disturbEverywhere(NavigableMap<Integer, Integer> map) {
        IntStream.range(0, 12).forEach(i -> map.put(20 + i, 0));
        map.replaceAll((key, value) -> value);
        IntStream.range(0, 20).forEach(key -> assertNotNull(map.higherKey(key)));
        IntStream.range(0, 12)
                .forEach(i -> assertEquals(31 - i, map.pollLastEntry().getKey()));
    }

    /** The answer is in the next leaf. Meanwhile a nearer key comes, and only then does the next leaf change. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNearerKeyIsNeverOverlooked(boolean polls) {
        for (int from : new int[] {11, 31}) {
            Schedules.stall(
                    () -> multiples(1, 8, 10),
                    tree -> {
                        NavigableMap<Integer, Integer> tail = on(tree).tailMap(from);
                        assertTrue((polls ? tail.pollFirstEntry() : tail.firstEntry()).getValue() > 0);
                    },
                    tree -> {
                        on(tree).put(from + 1, 1);
                        on(tree).replace(from + 9, -1);
                    },
                    Trees::assertRedBlack);
        }
    }

    /** Once the nearer key is in and the farther one is still seen, a poll of the farther one has no place in time. */
    @Test
    void aPollAcrossLeavesDependsOnBoth() {
        for (int from = 1; from < 70; from += 10) {
            int nearer = from + 1;
            int farther = from + 9;
            boolean[] sawBoth = {false};
            Schedules.stall(
                    () -> multiples(1, 8, 10),
                    tree -> on(tree).tailMap(nearer - 1).pollFirstEntry(),
                    tree -> {
                        on(tree).put(nearer, 1);
                        sawBoth[0] = on(tree).containsKey(farther);
                    },
                    tree -> assertEquals(sawBoth[0], on(tree).containsKey(farther)));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, false", "4, false", "1, true", "4, true"})
    void anIteratorReturnsEachKeyThatStaysOnce(int capacity, boolean byBookmarks) {
        Comparator<Integer> order = byBookmarks ? Integer::compare : null;
        for (int seed = 0; seed < Effort.times(byBookmarks ? 10 : 40); seed++) {
            ChromaticTreeMap<Integer, Integer> map =
                    Trees.filled(new Tree(new Order(order), capacity), IntStream.range(0, 40));
            boolean descending = !byBookmarks && seed % 2 == 0;
            List<Integer> seen = new ArrayList<>();
            SplittableRandom random = new SplittableRandom(seed);
            try (Scheduler scheduler = new Scheduler()) {
                Actor reader = scheduler.spawn(() -> (descending ? map.descendingKeySet() : map.keySet())
                        .forEach(key -> seen.add(descending ? 0 : seen.size(), key)));
                while (!reader.step(1)) {
                    for (int i = 0; i < 20; i++) {
                        int key = 8 * random.nextInt(5) + 1 + random.nextInt(7);
                        map.compute(key, (same, value) -> value == null ? 0 : null);
                    }
                    assertTrue(random.nextInt(4) > 0 || map.snapshot().containsKey(0));
                }
            }
            assertEquals(seen.stream().sorted().distinct().toList(), seen);
            assertTrue(seen.containsAll(List.of(0, 8, 16, 24, 32)), seen::toString);
        }
    }

    /** A poll across leaves freezes the first of them, and then lets go of it unchanged. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anIteratorLosesNothingInALeafThatWasFrozenForAMoment(boolean descending) {
        for (int steps = 1; steps < 40; steps++) {
            Tree tree = multiples(8, 30, 2);
            Leaf first = tree.find(0);
            int lastKey = (Integer) Run.key(first.run(), Run.size(first.run()) - 1);
            NavigableMap<Integer, Integer> head = on(tree).headMap(lastKey, true);
            NavigableMap<Integer, Integer> view = descending ? head.descendingMap() : head;
            List<Integer> expected = List.copyOf(view.keySet());
            Iterator<Integer> keys = view.keySet().iterator();
            List<Integer> seen = new ArrayList<>();
            try (Scheduler scheduler = new Scheduler()) {
                Actor poller =
                        scheduler.spawn(() -> on(tree).tailMap(lastKey + 1).pollFirstEntry());
                while (!(first.state() instanceof Scx.Link)) {
                    assertFalse(poller.step(1));
                }
                Actor reader = scheduler.spawn(() -> keys.forEachRemaining(seen::add));
                reader.step(steps);
                poller.finish();
                reader.finish();
            }
            assertEquals(expected, seen);
        }
    }

    /** The rival polls past the iterator, and inserts behind it, between any two of its steps. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void anIteratorOfAPriorityQueueStaysInOrder(int capacity) {
        Comparator<Integer> order = Integer::compare;
        for (int seed = 0; seed < Effort.times(40); seed++) {
            ChromaticTreeMap<Integer, Integer> map =
                    Trees.filled(new Tree(new Order(order), capacity), IntStream.range(0, 60));
            List<Integer> seen = new ArrayList<>();
            SplittableRandom random = new SplittableRandom(seed);
            try (Scheduler scheduler = new Scheduler()) {
                Actor reader = scheduler.spawn(() -> map.keySet().forEach(seen::add));
                while (!reader.step(1 + random.nextInt(12))) {
                    IntStream.range(0, random.nextInt(8))
                            .forEach(i -> map.headMap(56).pollFirstEntry());
                    IntStream.range(0, random.nextInt(3)).forEach(i -> map.put(random.nextInt(-20, 56), 0));
                }
            }
            assertEquals(seen.stream().sorted().distinct().toList(), seen);
            assertTrue(seen.containsAll(List.of(56, 57, 58, 59)), seen::toString);
        }
    }

    @Test
    void twoFirstPutsBothLand() {
        Schedules.stall(() -> Trees.tree(2), tree -> on(tree).put(1, 1), tree -> on(tree).put(2, 2), tree -> {
            assertEquals(Map.of(1, 1, 2, 2), on(tree));
            Trees.assertRedBlack(tree);
        });
    }

    /** Two SCXs that froze in opposite orders could abort each other for ever. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anScxFreezesFromTheTopDown(boolean afterSnapshot) {
        Tree tree = multiples(2, 256, 2);
        Integer routingKey = (Integer) ((Branch) Trees.root(tree)).key;
        if (afterSnapshot) {
            assertFalse(on(tree).snapshot().isEmpty());
            on(tree).put(routingKey + 32, 0);
        }
        Path path = new Path(tree, routingKey, Side.RIGHT);
        path.search();
        List<Integer> frozen = new ArrayList<>();
        try (Scheduler scheduler = new Scheduler()) {
            Actor remover = scheduler.spawn(() -> on(tree).remove(routingKey));
            while (!remover.step(1)) {
                IntStream.rangeClosed(0, path.parentLevel())
                        .filter(level -> path.at(level).state() instanceof Scx.Link && !frozen.contains(level))
                        .forEach(frozen::add);
            }
        }
        assertTrue(frozen.size() >= 3);
        assertEquals(frozen.stream().sorted().toList(), frozen);
    }

    @Test
    void aPollThatRunsOutOfMemoryLosesNothing() {
        for (int allocations = 0; allocations < 80; allocations++) {
            ChromaticTreeMap<Integer, Integer> map = on(multiples(1, 16, 1));
            List<Object> polled = new ArrayList<>();
            try (Scheduler scheduler = new Scheduler()) {
                Actor poller = scheduler.spawn(() -> {
                    try {
                        polled.add(map.pollFirstEntry());
                    } catch (OutOfMemoryError e) {
                        assertTrue(map.containsKey(0));
                    }
                });
                poller.failAllocationAfter(allocations);
                poller.finish();
            }
            assertEquals(16, map.size() + polled.size());
        }
    }

    @Test
    void sizeIsNeverNegative() {
        Schedules.stall(
                () -> Trees.tree(1),
                tree -> on(tree).put(1, 1),
                tree -> {
                    on(tree).remove(1);
                    assertEquals(0, on(tree).size());
                },
                Trees::assertRedBlack);
    }

    @Test
    void readsEndUnderStarvation() {
        ChromaticTreeMap<Integer, Integer> map = on(multiples(4, 64, 1));
        Runnable reads = () -> assertTrue(map.get(9) == 9 && map.size() >= 64 && map.firstKey() == 0);
        assertTrue(Schedules.starve(reads, i -> map.put(i % 64, i % 64)).orElseThrow() < 25);
    }

    @Test
    void aFailedAttemptCostsTheSameAtAnySize() {
        assertEquals(stepsOfFailedAttempts(64), stepsOfFailedAttempts(4096), 2);
    }

    /** Counts the mean steps between two attempts of an update that a rival always beats. */
    private static double stepsOfFailedAttempts(int size) {
        ChromaticTreeMap<Integer, Integer> map = on(multiples(1, size, 1));
        int[] attempts = {0};
        int steps = 0;
        try (Scheduler scheduler = new Scheduler()) {
            Actor victim = scheduler.spawn(() -> map.compute(size - 1, (key, value) -> ++attempts[0]));
            for (; attempts[0] < 100; steps++) {
                assertFalse(victim.step(1));
                map.put(size - 1, 1000 + steps);
            }
        }
        return steps / 100.0;
    }

    /** The rival changes the leaf that the victim would split, between any two of its steps. */
    @Test
    void aFailedSplitBacktracks() {
        int[] visitsToTheRoot = {0};
        Object[] rootKey = {null};
        Comparator<Integer> order = (sought, other) -> {
            visitsToTheRoot[0] += sought == 1 && other.equals(rootKey[0]) ? 1 : 0;
            return sought.compareTo(other);
        };
        Tree tree = new Tree(new Order(order), 1);
        Map<Integer, Integer> map = Trees.filled(tree, IntStream.range(0, 256).map(i -> 2 * i));
        rootKey[0] = ((Branch) Trees.root(tree)).key;
        assertTrue(Schedules.starve(() -> map.put(1, 1), i -> map.put(0, i)).isEmpty());
        assertEquals(2, visitsToTheRoot[0]);
    }

    @Test
    void runningOutOfMemoryLeavesTheTreeValid() {
        for (Consumer<Tree> victim : List.<Consumer<Tree>>of(tree -> on(tree).put(7, 7), tree -> on(tree).remove(0))) {
            int deaths = Schedules.exhaustMemory(() -> multiples(1, 7, 1), victim, tree -> {
                Trees.assertChromatic(tree);
                disturbEverywhere(on(tree));
                Trees.assertChromatic(tree);
            });
            assertTrue(deaths > 5);
        }
    }
}
