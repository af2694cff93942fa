package io.polylog.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.LongCell;
import io.polylog.steps.Cost;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Schedules;
import io.polylog.steps.StepLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Shows that each schedule catches the kind of bug that it is for. */
@ExtendWith(Stepped.class)
class SchedulerTest {
    private static long racyIncrement(LongCell cell) {
        long value = cell.read();
        cell.write(value + 1);
        return value;
    }

    private static long lockFreeIncrement(LongCell cell) {
        while (true) {
            LongCell.Link link = cell.loadLinked();
            if (cell.storeConditional(link, link.value() + 1)) {
                return link.value();
            }
        }
    }

    private static RandomHistories<LongCell, List<Long>> counters(Function<LongCell, Object> increment) {
        return new RandomHistories<>(
                () -> new LongCell(0),
                () -> new ArrayList<>(List.of(0L)),
                ArrayList::new,
                (thread, unique, random) ->
                        new Call<>("increment", increment, model -> model.set(0, model.get(0) + 1)));
    }

    @Test
    void lockstepShowsTheLinearCostOfARetryLoop() {
        LongCell cell = new LongCell(0);
        Cost cost = Schedules.lockstep(8, 1, (thread, operation) -> lockFreeIncrement(cell));
        assertEquals(new Cost(8, 72, 16, 8), cost);
    }

    @Test
    void starveDefeatsTheJdkQueue() {
        @SuppressWarnings("unchecked")
        Queue<Integer> queue = (Queue<Integer>) StepLoader.newTwinOf(ConcurrentLinkedQueue.class);
        assertTrue(Schedules.starve(() -> queue.offer(-1), queue::offer).isEmpty());
    }

    @Test
    void stallFindsALostUpdate() {
        AssertionError failure = assertThrows(
                AssertionError.class,
                () -> Schedules.stall(
                        () -> new LongCell(0),
                        SchedulerTest::racyIncrement,
                        SchedulerTest::racyIncrement,
                        cell -> assertEquals(2, cell.read())));
        assertTrue(failure.getMessage().contains("after 1 steps"), failure.getMessage());
    }

    @Test
    void randomAcceptsACorrectCounterAndRejectsARacyOne() {
        counters(SchedulerTest::lockFreeIncrement).check(50, 3, 3);
        AssertionError failure = assertThrows(
                AssertionError.class,
                () -> counters(SchedulerTest::racyIncrement).check(50, 3, 3));
        assertTrue(failure.getMessage().contains("not linearizable"), failure.getMessage());
    }

    @Test
    void exhaustMemoryFailsEachAllocation() {
        List<Long> outcomes = new ArrayList<>();
        int deaths = Schedules.exhaustMemory(
                () -> new LongCell(0), SchedulerTest::lockFreeIncrement, cell -> outcomes.add(cell.read()));
        assertEquals(1, deaths);
        assertEquals(List.of(0L, 1L), outcomes);
    }
}
