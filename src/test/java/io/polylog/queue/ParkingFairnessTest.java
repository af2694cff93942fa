package io.polylog.queue;

import static io.polylog.queue.Blocking.outcome;
import static io.polylog.queue.Blocking.parked;
import static io.polylog.queue.Blocking.put;
import static io.polylog.queue.Blocking.settle;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What other threads do, or die of, never costs a waiter its timeout, its interrupt, its wake-up or its place. */
@ExtendWith(Stepped.class)
class ParkingFairnessTest {
    private final List<String> outcomes = new ArrayList<>();

    @Test
    void aWaiterThatIsAlwaysWokenInVainStillTimesOut() throws InterruptedException {
        assertEquals("null", wokenInVain(MILLISECONDS.toNanos(1), waiter -> {}));
    }

    @Test
    void aWaiterThatIsAlwaysWokenInVainStillSeesItsInterrupt() throws InterruptedException {
        assertEquals("InterruptedException", wokenInVain(Waiters.FOREVER, Thread::interrupt));
    }

    @ParameterizedTest
    @EnumSource(names = {"FAST", "TREE"})
    void anOfferThatRunsOutOfMemoryLeavesNoWaiterAsleep(Mode mode) {
        for (int allocations = 0; allocations < 80; allocations++) {
            ParkingQueue<Integer> queue = mode.parking(10);
            try (Scheduler scheduler = new Scheduler()) {
                Actor waiter = parked(scheduler, () -> outcomes.add(outcome(queue::take)));
                runFailing(scheduler, allocations, () -> queue.offer(1));
                queue.offer(2);
                waiter.finish();
            }
        }
        assertEquals(80, outcomes.size());
    }

    /** What the dead thread has announced is applied by a call that wakes nobody for its own sake. */
    @ParameterizedTest
    @EnumSource(names = {"FAST", "TREE"})
    void aChangeThatOutlivesItsThreadStillWakes(Mode mode) {
        List<Consumer<ParkingQueue<Integer>>> changes = List.of(
                ParkingQueue::close, queue -> queue.setCapacity(2), ParkingQueue::poll, queue -> queue.offer(1));
        for (int run = 0; run < 4 * 50; run++) {
            ParkingQueue<Integer> queue = mode.parking(1);
            boolean full = run % 4 < 3 && queue.add(0);
            Consumer<ParkingQueue<Integer>> change = changes.get(run % 4);
            try (Scheduler scheduler = new Scheduler()) {
                Actor waiter = parked(scheduler, () -> outcome(() -> full ? put(queue, 2) : queue.take()));
                runFailing(scheduler, run / 4, () -> change.accept(queue));
                queue.drainTo(new ArrayList<>(), 0);
                settle(List.of(waiter));
                assertTrue(waiter.isDone() || !queue.isClosed(), "run " + run);
                int size = queue.size();
                boolean canGoOn = queue.isClosed() || (full ? size < queue.capacity() : size > 0);
                settle(List.of(waiter));
                assertTrue(waiter.isDone() || !canGoOn, "run " + run);
            }
        }
    }

    @Test
    void aPollThatHasTakenItsElementReturnsIt() throws InterruptedException {
        for (int timeouts = 0; timeouts < 20; timeouts++) {
            for (int allocations = 0; allocations < 10; allocations++) {
                ParkingQueue<Integer> queue = Mode.FAST.parking(1);
                queue.add(7);
                for (int i = 0; i < timeouts; i++) {
                    assertFalse(queue.offer(8, 1, NANOSECONDS));
                }
                Integer[] polled = {null};
                try (Scheduler scheduler = new Scheduler()) {
                    runFailing(scheduler, allocations, () -> polled[0] = queue.poll());
                }
                assertEquals(7, polled[0] != null ? polled[0] : queue.poll());
            }
        }
    }

    @Test
    void aWaiterThatHasTakenItsElementReturnsIt() {
        for (int allocations = 0; allocations < 20; allocations++) {
            ParkingQueue<Integer> queue = Mode.FAST.parking(10);
            Integer[] taken = {null};
            try (Scheduler scheduler = new Scheduler()) {
                Actor first = parked(scheduler, () -> ignoreLackOfMemory(() -> taken[0] = take(queue)));
                Actor second = parked(scheduler, () -> outcomes.add(outcome(queue::take)));
                queue.addAll(List.of(1, 2));
                first.failAllocationAfter(allocations);
                first.finish();
                second.finish();
            }
            assertEquals(taken[0] == null ? "1" : "2", outcomes.remove(0));
        }
    }

    @Test
    void aProducerKeepsItsPlaceWhenNoRoomWasMadeOrARivalTookIt() {
        List<Consumer<ParkingQueue<Integer>>> disturbances = List.of(
                queue -> queue.removeIf(element -> false),
                queue -> queue.drainTo(new ArrayList<>(), 0),
                queue -> queue.add(queue.remove()));
        for (Consumer<ParkingQueue<Integer>> disturbance : disturbances) {
            ParkingQueue<Integer> queue = Mode.FAST.parking(1);
            queue.add(0);
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> producers =
                        List.of(parked(scheduler, () -> put(queue, 1)), parked(scheduler, () -> put(queue, 2)));
                disturbance.accept(queue);
                for (int expected = 0; expected <= 2; expected++) {
                    settle(producers);
                    assertEquals(expected, queue.poll());
                }
            }
        }
    }

    @Test
    void aSuspendedWaiterHoldsBackOneElementAtMost() {
        ParkingQueue<Integer> queue = Mode.FAST.parking(10);
        try (Scheduler scheduler = new Scheduler()) {
            parked(scheduler, () -> take(queue));
            Actor second = parked(scheduler, () -> outcomes.add(outcome(queue::take)));
            queue.addAll(List.of(1, 2));
            second.finish();
        }
        assertEquals(List.of("1"), outcomes);
    }

    /** Between any two of a waiter's steps, a rival signals for an element that it then takes itself. */
    private String wokenInVain(long nanos, Consumer<Actor> afterAWhile) throws InterruptedException {
        Waiters waiters = new Waiters(Mode.FAST.queue(), queue -> false);
        try (Scheduler scheduler = new Scheduler()) {
            Actor waiter = scheduler.spawn(() -> outcomes.add(outcome(() -> waiters.await(() -> null, nanos))));
            for (int steps = 0; !waiter.step(1); steps++) {
                assertTrue(steps < 1000, "the waiter never returns");
                waiters.signal();
                if (steps == 50) {
                    Thread.sleep(2);
                    afterAWhile.accept(waiter);
                }
            }
        }
        return outcomes.get(0);
    }

    private static void runFailing(Scheduler scheduler, int allocations, Runnable operation) {
        Actor actor = scheduler.spawn(() -> ignoreLackOfMemory(operation));
        actor.failAllocationAfter(allocations);
        actor.finish();
    }

    private static void ignoreLackOfMemory(Runnable operation) {
        try {
            operation.run();
        } catch (OutOfMemoryError planted) {
            // The operation has no result.
        }
    }

    private static Integer take(ParkingQueue<Integer> queue) {
        try {
            return queue.take();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
