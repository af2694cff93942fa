package io.polylog.sorted;

import static io.polylog.sorted.Trees.evens;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.testing.SerializableTester;
import io.polylog.steps.Actor;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Snapshots under the step scheduler's adversaries. */
@ExtendWith(Stepped.class)
class SnapshotScheduleTest {
    private static final List<Consumer<NavigableMap<Integer, Integer>>> UPDATES = List.of(
            map -> map.put(6, -6),
            map -> map.put(7, 7),
            map -> map.put(17, 17),
            map -> map.remove(6),
            NavigableMap::pollFirstEntry,
            map -> map.tailMap(5, true).pollFirstEntry());

    private static ChromaticTreeMap<Integer, Integer> on(Tree tree) {
        return Trees.mapOn(tree);
    }

    /** Most snapshots are first read when the history is checked, after every stale update has had its chance. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void randomHistoriesAreLinearizable(int capacity) {
        List<Tree> trees = new ArrayList<>();
        new RandomHistories<ChromaticTreeMap<Integer, Integer>, NavigableMap<Integer, Integer>>(
                        () -> {
                            trees.add(evens(capacity, 4));
                            return on(trees.get(trees.size() - 1));
                        },
                        () -> new TreeMap<>(on(evens(capacity, 4))),
                        TreeMap::new,
                        (thread, unique, random) -> call(unique, random))
                .check(Effort.times(200), 3, 6);
        trees.forEach(Trees::assertRedBlack);
    }

    private static Call<ChromaticTreeMap<Integer, Integer>, NavigableMap<Integer, Integer>> call(
            int unique, RandomGenerator random) {
        int key = random.nextInt(7);
        int kind = random.nextInt(12);
        if (kind < 3) {
            return new Call<>("snapshot", ChromaticTreeMap::snapshot, TreeMap::new);
        }
        if (kind == 3) {
            return new Call<>(
                    "rank " + key,
                    map -> map.snapshot().rank(key),
                    map -> map.headMap(key).size());
        }
        Operation operation = kind < 6 ? Operation.GET : kind < 9 ? Operation.COMPUTE : Operation.any(random);
        return new Call<>(
                operation + " " + key,
                map -> operation.apply(map, key, unique),
                model -> operation.apply(model, key, unique));
    }

    /**
     * An update stalls. A snapshot is taken, and the live map is read. Then the update lands, and only afterwards is
     * the snapshot read. If the live map lacked the update, the snapshot before that cannot have it.
     */
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aStaleUpdateNeverAppearsInASnapshotBeforeAReadThatMissedIt(int capacity) {
        for (boolean afterEarlierSnapshot : new boolean[] {false, true}) {
            for (Consumer<NavigableMap<Integer, Integer>> update : UPDATES) {
                NavigableMap<Integer, Integer> expected = new TreeMap<>(on(evens(capacity, 8)));
                update.accept(expected);
                List<Map<Integer, Integer>> seen = new ArrayList<>();
                Schedules.stall(
                        () -> afterEarlierSnapshot ? partlyShared(evens(capacity, 8)) : evens(capacity, 8),
                        tree -> update.accept(on(tree)),
                        tree -> {
                            seen.add(0, on(tree).snapshot());
                            seen.add(1, readByGets(on(tree)));
                        },
                        tree -> {
                            assertEquals(seen.get(1), seen.get(0));
                            assertEquals(expected, on(tree));
                            Trees.assertRedBlack(tree);
                        });
            }
        }
    }

    private static Tree partlyShared(Tree tree) {
        assertTrue(on(tree).snapshot().containsKey(0));
        on(tree).put(4, 4);
        return tree;
    }

    private static Map<Integer, Integer> readByGets(Map<Integer, Integer> map) {
        Map<Integer, Integer> found = new TreeMap<>();
        IntStream.range(0, 18).forEach(key -> found.compute(key, (same, none) -> map.get(key)));
        return found;
    }

    /** Nobody has looked at its leaf, so it may land late. Then both the snapshot and the live map must have it. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aStaleUpdateThatLandsIsNotLost(int capacity) {
        for (Consumer<NavigableMap<Integer, Integer>> update : UPDATES) {
            NavigableMap<Integer, Integer> before = new TreeMap<>(on(evens(capacity, 8)));
            NavigableMap<Integer, Integer> after = new TreeMap<>(before);
            update.accept(after);
            List<Map<Integer, Integer>> taken = new ArrayList<>();
            Schedules.stall(
                    () -> evens(capacity, 8),
                    tree -> update.accept(on(tree)),
                    tree -> {
                        taken.add(0, on(tree).snapshot());
                        IntStream.range(20, 26).forEach(key -> on(tree).put(key, key));
                    },
                    tree -> {
                        assertEquals(after, on(tree).headMap(20));
                        assertTrue(before.equals(taken.get(0)) || after.equals(taken.get(0)));
                        Trees.assertRedBlack(tree);
                    });
        }
    }

    /** The rival moves the one odd key to the other end of the map, and never has more than two or fewer than one. */
    @Test
    void aStalledSnapshotCloneOrSerializationStopsNobodyAndSeesOneInstant() {
        List<UnaryOperator<NavigableMap<Integer, Integer>>> copiers = List.of(
                map -> ((ChromaticTreeMap<Integer, Integer>) map).snapshot(),
                map -> ((ChromaticTreeMap<Integer, Integer>) map).clone(),
                SerializableTester::reserialize);
        for (UnaryOperator<NavigableMap<Integer, Integer>> copier : copiers) {
            Schedules.stall(
                    () -> Trees.filled(evens(2, 4), IntStream.of(7)),
                    map -> assertEquals(
                            5, List.copyOf(copier.apply(map).keySet()).size()),
                    map -> {
                        map.put(1, 1);
                        map.remove(7);
                        assertEquals(5, map.snapshot().size());
                    },
                    map -> assertEquals(List.of(0, 1, 2, 4, 6), List.copyOf(map.keySet())));
        }
    }

    @Test
    void runningOutOfMemoryHarmsNeitherTheMapNorASnapshot() {
        List<Map<Integer, Integer>> taken = new ArrayList<>();
        int deaths = Schedules.exhaustMemory(
                () -> evens(1, 6),
                tree -> {
                    taken.add(on(tree).snapshot());
                    on(tree).remove(4);
                    assertEquals(5, on(tree).snapshot().size());
                },
                tree -> {
                    on(tree).replaceAll((key, value) -> -1);
                    Trees.assertChromatic(tree);
                });
        assertTrue(deaths > 10);
        taken.forEach(snapshot -> assertEquals(on(evens(1, 6)), snapshot));
    }

    @Test
    void aSnapshotTakesTheSameStepsAtAnySize() {
        assertEquals(steps(on(evens(4, 100))::snapshot), steps(on(evens(4, 10_000))::snapshot));
    }

    @Test
    void aLaterSnapshotCountsOnlyWhatChanged() {
        ChromaticTreeMap<Integer, Integer> map = on(evens(4, 4096));
        assertTrue(steps(() -> assertEquals(4096, map.snapshot().size())) > 4096);
        map.put(1001, 0);
        MapSnapshot<Integer, Integer> later = map.snapshot();
        long height = 12;
        assertTrue(steps(() -> assertEquals(4097, later.size())) < 12 * height);
        assertTrue(steps(() -> assertEquals(3001, later.rank(6000))) < 8 * height);
        assertTrue(steps(() -> assertEquals(6000, later.entryAt(3001).getKey())) < 8 * height);
    }

    private static long steps(Runnable operation) {
        try (Scheduler scheduler = new Scheduler()) {
            Actor actor = scheduler.spawn(operation);
            actor.finish();
            return actor.cost().totalSteps();
        }
    }
}
