package io.polylog.snapshot;

import static io.polylog.snapshot.MaxRegisterTest.alone;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Cost;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Heap;
import io.polylog.testing.Stepped;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(Stepped.class)
class AtomicSnapshotTest {
    /** Two refreshes, each of an LL, eight reads and an SC. */
    private static final int STEPS_A_LEVEL = 20;

    @ParameterizedTest
    @CsvSource({"1,3", "2,3", "5,1"})
    void historiesOfManyWritersAndRecurringValuesAreLinearizable(int size, int fanOutBits) {
        new RandomHistories<AtomicSnapshot<Integer>, List<Integer>>(
                        () -> new AtomicSnapshot<>(size, 0, Integer::sum, fanOutBits),
                        () -> new ArrayList<>(Collections.nCopies(size, 0)),
                        ArrayList::new,
                        (thread, unique, random) -> call(size, random))
                .check(Effort.times(60), 3, 5);
    }

    @ParameterizedTest
    @CsvSource({"8,1", "64,2", "4096,4"})
    void stepsDependOnTheSizeAndNotOnTheContention(int size, int levels) {
        AtomicSnapshot<Integer> snapshot = new AtomicSnapshot<>(size, 0, Integer::sum);
        Cost cost = Schedules.lockstep(64, 2, (thread, operation) -> snapshot.update(thread * size / 64, 1));
        assertEquals(Math.min(size, 64), snapshot.aggregate());
        assertTrue(cost.worstCas() > levels && cost.worstCas() <= 2L * levels, cost.toString());
        assertTrue(cost.worstSteps() <= 1 + STEPS_A_LEVEL * levels, cost.toString());
        assertEquals(1, alone(snapshot::scan).worstSteps());
        assertEquals(1, alone(snapshot::aggregate).worstSteps());
    }

    @Test
    void aStarvedUpdateFinishes() {
        AtomicSnapshot<Integer> snapshot = new AtomicSnapshot<>(64, 0);
        long steps = Schedules.starve(() -> snapshot.update(0, -1), i -> snapshot.update(1, i))
                .orElseThrow();
        assertEquals(1 + 2 * STEPS_A_LEVEL, steps);
        assertEquals(-1, snapshot.scan().get(0));
    }

    @Test
    void aStalledUpdateNeitherBlocksNorUndoesOthers() {
        Schedules.stall(
                () -> new AtomicSnapshot<>(4, 0, null, 1),
                snapshot -> snapshot.update(0, 1),
                snapshot -> {
                    snapshot.update(1, 2);
                    snapshot.update(3, 4);
                    assertEquals(List.of(2, 0, 4), snapshot.scan().subList(1, 4));
                },
                snapshot -> assertEquals(List.of(1, 2, 0, 4), snapshot.scan()));
    }

    @Test
    void restoringAValueDefeatsAStalledUpdate() {
        Schedules.stall(
                () -> new AtomicSnapshot<>(2, "a"),
                snapshot -> snapshot.update(0, "b"),
                snapshot -> snapshot.update(0, "a"),
                snapshot -> {
                    String settled = snapshot.scan().get(0);
                    snapshot.update(1, "c");
                    assertEquals(List.of(settled, "c"), snapshot.scan());
                });
    }

    @Test
    void anUpdateThatRunsOutOfMemoryLeavesAWorkingSnapshot() {
        int deaths = Schedules.exhaustMemory(
                () -> new AtomicSnapshot<>(20, 0, Integer::sum), snapshot -> snapshot.update(0, 1), snapshot -> {
                    snapshot.update(1, 2);
                    assertEquals(List.of(1, 2), snapshot.scan().subList(0, 2));
                    assertEquals(3, snapshot.aggregate());
                });
        assertTrue(deaths > 1);
    }

    @Test
    void neitherTheSnapshotNorAnOldScanHoldsAReplacedValue() {
        AtomicSnapshot<Object> snapshot = new AtomicSnapshot<>(20, "first");
        List<Object> old = snapshot.scan();
        List<Reference<Object>> replaced = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            snapshot.update(i % 20, new Object());
            replaced.add(new WeakReference<>(snapshot.scan().get(i % 20)));
        }
        Heap.assertCollected(replaced.subList(0, 80));
        assertEquals(old.size(), snapshot.components());
    }

    private static Call<AtomicSnapshot<Integer>, List<Integer>> call(int size, RandomGenerator random) {
        int component = random.nextInt(size);
        int value = random.nextInt(3);
        return switch (random.nextInt(6)) {
            case 0, 1 -> new Call<>("scan", AtomicSnapshot::scan, List::copyOf);
            case 2 ->
                new Call<>(
                        "aggregate",
                        AtomicSnapshot::aggregate,
                        model -> model.stream().reduce(0, Integer::sum));
            default ->
                new Call<>(
                        "update " + component + " to " + value,
                        snapshot -> {
                            snapshot.update(component, value);
                            return null;
                        },
                        model -> {
                            model.set(component, value);
                            return null;
                        });
        };
    }
}
