package io.polylog.snapshot;

import static io.polylog.snapshot.MaxHistories.tiny;
import static io.polylog.snapshot.MaxRegisterTest.alone;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.Cost;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Heap;
import io.polylog.testing.Stepped;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Stepped.class)
class RegisterSnapshotTest {
    @ParameterizedTest
    @ValueSource(ints = {RegisterSnapshot.MAX_COMPONENTS + 1, Integer.MAX_VALUE})
    void aSizePastTheLimitIsRefused(int size) {
        Exception refusal = assertThrows(IllegalArgumentException.class, () -> new RegisterSnapshot<>(size, 0));
        assertTrue(refusal.getMessage().startsWith("components must be from 1 to 128, but is " + size));
    }

    @Test
    void aSecondWriterIsRefusedOnlyWhileTheFirstIsAtWork() {
        RegisterSnapshot<String> snapshot = new RegisterSnapshot<>(2, "-");
        try (Scheduler scheduler = new Scheduler()) {
            Actor first = scheduler.spawn(() -> snapshot.update(1, "first"));
            first.step(1);
            while (!first.step(1)) {
                Exception refusal = assertThrows(IllegalStateException.class, () -> snapshot.update(1, "second"));
                assertTrue(refusal.getMessage().startsWith("another thread is updating component 1"));
            }
        }
        assertEquals(List.of("-", "first"), snapshot.scan());
        snapshot.update(1, "second");
        assertEquals(List.of("-", "second"), snapshot.scan());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void historiesAreLinearizableAcrossEpochs(int size) {
        MaxHistories.check(Effort.times(40), size, size + 2, 12, 11, () -> {
            RegisterSnapshot<Long> snapshot = new RegisterSnapshot<>(size, 0L, tiny(6));
            long[] counts = new long[size];
            return (history, thread, random) -> {
                if (thread >= size || random.nextInt(4) == 0) {
                    history.read(snapshot::scan);
                } else {
                    long value = ++counts[thread];
                    history.write(thread, value, () -> snapshot.update(thread, value));
                }
            };
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 16, 64, 128})
    void stepsArePolylogarithmic(int size) {
        RegisterSnapshot<Integer> snapshot = new RegisterSnapshot<>(size, 0);
        long log = Numbered.bitsFor(size - 1);
        Cost updates = Schedules.lockstep(1, 40, (thread, i) -> snapshot.update(i * 37 % size, i));
        assertTrue(updates.worstSteps() <= 64 * (log + 1) * (log + 1) * (log + 1), updates.toString());
        Cost scan = alone(snapshot::scan);
        assertTrue(scan.worstSteps() <= 8 * log + 10, scan.toString());
        assertEquals(0, scan.worstCas());
    }

    @Test
    void starvedOperationsFinishWhileEpochsRollOver() {
        RegisterSnapshot<Integer> snapshot = new RegisterSnapshot<>(3, 0, tiny(16));
        long update = Schedules.starve(() -> snapshot.update(0, -1), i -> snapshot.update(1, i))
                .orElseThrow();
        assertTrue(update < 1_500, update + " steps");
        long scan = Schedules.starve(() -> assertEquals(-1, snapshot.scan().get(0)), i -> snapshot.update(2, i))
                .orElseThrow();
        assertTrue(scan < 100, scan + " steps");
    }

    @Test
    void aStalledUpdateNeitherBlocksNorUndoesOthers() {
        Schedules.stall(
                () -> {
                    RegisterSnapshot<Integer> snapshot = new RegisterSnapshot<>(3, 0, tiny(6));
                    // The stalled update is then the one that opens an epoch at every level.
                    for (int i = 0; i < 3; i++) {
                        snapshot.update(0, 0);
                    }
                    return snapshot;
                },
                snapshot -> snapshot.update(0, -1),
                snapshot -> {
                    for (int i = 1; i <= 9; i++) {
                        snapshot.update(1, i);
                        snapshot.update(2, i);
                        assertEquals(List.of(i, i), snapshot.scan().subList(1, 3));
                    }
                },
                snapshot -> assertEquals(List.of(-1, 9, 9), snapshot.scan()));
    }

    @Test
    void anUpdateThatRunsOutOfMemoryFreesItsComponent() {
        int deaths = Schedules.exhaustMemory(
                () -> new RegisterSnapshot<>(3, 0, tiny(6)), snapshot -> snapshot.update(0, 1), snapshot -> {
                    snapshot.update(1, 2);
                    snapshot.update(0, 3);
                    assertEquals(List.of(3, 2, 0), snapshot.scan());
                });
        assertTrue(deaths > 10);
    }

    @Test
    void updatesThatDieInARowDoNotAddUpToAJump() {
        RegisterSnapshot<Integer> snapshot = new RegisterSnapshot<>(2, 0, tiny(8));
        try (Scheduler scheduler = new Scheduler()) {
            for (int i = 0; i < 20; i++) {
                Actor dying = scheduler.spawn(() -> assertThrows(OutOfMemoryError.class, () -> snapshot.update(0, 1)));
                dying.failAllocationAfter(4);
                dying.finish();
            }
        }
        snapshot.update(0, 2);
        assertEquals(List.of(2, 0), snapshot.scan());
    }

    /** Weak references see what the stalled threads' stacks hold, which a walk from the snapshot would miss. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theHeapStaysFlatBehindStalledThreads(boolean tinyEpochs) {
        RegisterSnapshot<Object> snapshot = new RegisterSnapshot<>(8, 0, tinyEpochs ? tiny(20) : Parameters.PAPER);
        List<Reference<Object>> values = new ArrayList<>();
        try (Scheduler scheduler = new Scheduler()) {
            List<Actor> stalled = new ArrayList<>();
            for (int component = 1; component < 8; component += 2) {
                int own = component;
                stalled.add(scheduler.spawn(() -> snapshot.update(own, "late")));
                assertFalse(stalled.get(stalled.size() - 1).step(component * (tinyEpochs ? 30L : 300L)));
            }
            stalled.add(scheduler.spawn(snapshot::scan));
            assertFalse(stalled.get(4).step(3));
            churn(snapshot, 500, values);
            long early = Heap.reachableBytes(snapshot);
            churn(snapshot, 3_500, values);
            long late = Heap.reachableBytes(snapshot);
            assertTrue(late < early * 1.2, early + " bytes grew to " + late);
            System.gc();
            long held = values.stream().filter(value -> !value.refersTo(null)).count();
            assertTrue(held < 100, held + " values are held");
            stalled.forEach(Actor::finish);
        }
        assertEquals(4, snapshot.scan().stream().filter("late"::equals).count());
    }

    private static void churn(Snapshot<Object> snapshot, int updates, List<Reference<Object>> values) {
        for (int i = 0; i < updates; i++) {
            Object value = new Object();
            values.add(new WeakReference<>(value));
            snapshot.update(2 * (i % 4), value);
        }
    }
}
