package io.polylog.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import io.polylog.steps.Actor;
import io.polylog.steps.Cost;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.steps.StepLoader;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The queue's progress and atomicity, under the four schedules and a failing allocator. */
@ExtendWith(Stepped.class)
class QueueScheduleTest {
    private static final List<Function<WaitFreeQueue<Integer>, Object>> WAIT_FREE_CALLS =
            List.of(queue -> queue.offer(-1), WaitFreeQueue::poll, WaitFreeQueue::peek, WaitFreeQueue::size);

    @Test
    void anUncontendedOfferIsTwoAtomicUpdatesAndAPollOne() {
        WaitFreeQueue<Integer> queue = filled(Mode.FAST, 1);
        assertEquals(
                2,
                Schedules.lockstep(1, 3, (thread, index) -> queue.offer(index)).worstCas());
        assertEquals(
                1, Schedules.lockstep(1, 3, (thread, index) -> queue.remove()).worstCas());
    }

    @ParameterizedTest
    @EnumSource
    void aStarvedOperationEndsWithin200Steps(Mode mode) {
        List<Object> answers = new ArrayList<>();
        for (Function<WaitFreeQueue<Integer>, Object> victim : WAIT_FREE_CALLS) {
            for (int rival = 0; rival < 4; rival++) {
                WaitFreeQueue<Integer> queue = filled(mode, rival == 0 ? 0 : 1000);
                List<IntConsumer> rivals = List.of(
                        operation -> offerThenPoll(queue, operation),
                        queue::offer,
                        operation -> queue.poll(),
                        operation -> queue.addAll(List.of(queue.remove(), queue.remove())));
                long steps = Schedules.starve(() -> answers.add(victim.apply(queue)), rivals.get(rival))
                        .orElseThrow();
                assertTrue(steps <= 200, steps + " steps for the last of " + answers);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aStarvedSizeIsOneThatTheQueueHad(Mode mode) {
        WaitFreeQueue<Integer> queue = filled(mode, 50);
        Runnable victim = () -> assertTrue(List.of(50, 51).contains(queue.size()));
        assertTrue(
                Schedules.starve(victim, index -> offerThenPoll(queue, index)).orElseThrow() <= 200);
    }

    /** The one thread that offers is also the one that asks, so no offer is in progress. */
    @ParameterizedTest
    @EnumSource(names = {"FAST", "FAST_TINY"})
    void sizeIsExactBesideEverythingButOffers(Mode mode) {
        histories(mode, 6, (thread, unique, random) -> {
                    if (thread > 0) {
                        return QueueCalls.removal(-random.nextInt(6), random);
                    }
                    return random.nextInt(3) == 0
                            ? QueueCalls.offer(unique, Settings.UNBOUNDED)
                            : new Call<>("size", WaitFreeQueue::size, List::size);
                })
                .check(Effort.times(40), 3, 5);
    }

    @Test
    void aDumpStopsAtTheTailThatItFirstSaw() {
        WaitFreeQueue<Integer> queue = new WaitFreeQueue<>(Settings.DEFAULT.withCapacity(20));
        IntStream.range(0, 20).forEach(queue::offer);
        List<IntSupplier> dumps = List.of(
                () -> queue.toArray().length,
                () -> queue.toArray(new Integer[0]).length,
                () -> Splitter.on(',').splitToList(queue.toString()).size());
        for (IntSupplier dump : dumps) {
            // One turn of the queue for each of the victim's steps keeps it just ahead of the head.
            Runnable victim = () -> assertTrue(dump.getAsInt() <= 20);
            Schedules.starve(victim, index -> offerThenPoll(queue, index + 1)).orElseThrow();
        }
    }

    @Test
    void sizeCountsElementsThatAreMovedMeanwhile() {
        Schedules.stall(
                () -> filled(Mode.FAST, 8),
                queue -> assertTrue(queue.size() >= 8),
                queue -> assertTrue(queue.offer(8) && queue.addAll(List.of(9))),
                queue -> assertEquals(10, queue.size()));
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 32, 64})
    @SuppressWarnings("unchecked")
    void inLockstepItTakesFewerStepsThanTheJdk(int threads) {
        Cost ours = lockstep(new WaitFreeQueue<>(), threads);
        Cost jdk = lockstep((Queue<Integer>) StepLoader.newTwinOf(ConcurrentLinkedQueue.class), threads);
        assertTrue(ours.worstSteps() < jdk.worstSteps(), ours + " against " + jdk);
    }

    /** With 1,100 elements, the threads fill nearly all of a large chunk at once, and some run over its end. */
    @ParameterizedTest
    @ValueSource(ints = {0, 2000})
    void inLockstep1024ThreadsTakeAtMost600Steps(int size) {
        WaitFreeQueue<Integer> queue = filled(Mode.FAST, size);
        Cost cost = Schedules.lockstep(1024, 2, (thread, operation) -> offerThenPoll(queue, operation));
        assertEquals(size, queue.size());
        assertTrue(cost.worstSteps() <= 600, cost.toString());
    }

    @Test
    void inTheTreeTheWorstCaseGrowsLogarithmically() {
        Cost few = lockstep(Mode.TREE.queue(), 8);
        Cost many = lockstep(Mode.TREE.queue(), 128);
        assertTrue(many.worstSteps() <= 3 * few.worstSteps(), few + " against " + many);
    }

    @ParameterizedTest
    @EnumSource
    void aStalledThreadStopsNobody(Mode mode) {
        for (Victim victim : Victim.values()) {
            Schedules.stall(() -> new Ledger(mode), victim::run, Ledger::churn, ledger -> ledger.check(victim, false));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aThreadThatRunsOutOfMemoryStopsNobody(Mode mode) {
        int deaths = 0;
        for (Victim victim : Victim.values()) {
            deaths += Schedules.exhaustMemory(() -> new Ledger(mode), victim::run, ledger -> {
                ledger.churn();
                ledger.check(victim, true);
            });
        }
        assertTrue(deaths > 5, deaths + " deaths");
    }

    @ParameterizedTest
    @EnumSource
    void randomHistoriesAreLinearizable(Mode mode) {
        histories(mode.settings(), (thread, unique, random) -> QueueCalls.basic(unique, random, Settings.UNBOUNDED))
                .check(Effort.times(35), 6, 2);
        histories(mode.settings(), (thread, unique, random) -> QueueCalls.any(unique, 1 + random.nextInt(18), random))
                .check(Effort.times(80), 3, 6);
    }

    /** The queue is longer than a window, so removals keep moving it, and copy the neighbours of its holes. */
    @ParameterizedTest
    @EnumSource(names = {"FAST", "FAST_TINY"})
    void removalsFarApartAreLinearizable(Mode mode) {
        int[] targets = {0, 1, 2, 3, 20, 21, 600, 601, 1099, 1100};
        histories(mode, 1101, (thread, unique, random) -> {
                    Integer known = random.nextInt(5) == 0 ? 1 + random.nextInt(15) : -targets[random.nextInt(10)];
                    return random.nextBoolean()
                            ? QueueCalls.any(unique, known, random)
                            : QueueCalls.removal(known, random);
                })
                .check(Effort.times(15), 3, 5);
    }

    @ParameterizedTest
    @EnumSource
    void aCapacityIsExact(Mode mode) {
        histories(mode.settings().withCapacity(2), (thread, unique, random) -> QueueCalls.basic(unique, random, 2))
                .check(Effort.times(40), 4, 5);
    }

    @ParameterizedTest
    @EnumSource
    void anIteratorReturnsEachElementThatStaysOnce(Mode mode) {
        for (int seed = 0; seed < Effort.times(25); seed++) {
            WaitFreeQueue<Integer> queue = filled(mode, 12);
            List<Integer> seen = new ArrayList<>();
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> actors = List.of(
                        scheduler.spawn(() -> queue.forEach(seen::add)),
                        scheduler.spawn(3, operation -> queue.poll()),
                        scheduler.spawn(3, operation -> queue.remove(5 + 2 * operation)),
                        scheduler.spawn(3, operation -> queue.addAll(List.of(20 + 2 * operation, 21 + 2 * operation))));
                Schedules.random(scheduler, actors, new SplittableRandom(seed));
            }
            assertEquals(seen.stream().sorted().distinct().toList(), seen, "seed " + seed);
            assertTrue(seen.containsAll(List.of(3, 4, 6, 8, 10, 11)), "seed " + seed + ": " + seen);
        }
    }

    private static RandomHistories<WaitFreeQueue<Integer>, List<Integer>> histories(
            Settings settings, RandomHistories.CallSource<WaitFreeQueue<Integer>, List<Integer>> calls) {
        return new RandomHistories<>(() -> new WaitFreeQueue<>(settings), ArrayList::new, ArrayList::new, calls);
    }

    /** Histories that begin with the elements 0, -1, -2 and so on, and in which the fifteenth call drains the queue. */
    private static RandomHistories<WaitFreeQueue<Integer>, List<Integer>> histories(
            Mode mode, int size, RandomHistories.CallSource<WaitFreeQueue<Integer>, List<Integer>> calls) {
        List<Integer> first = IntStream.range(0, size).mapToObj(i -> -i).toList();
        Supplier<WaitFreeQueue<Integer>> fresh = () -> {
            WaitFreeQueue<Integer> queue = mode.queue();
            first.forEach(queue::offer);
            return queue;
        };
        return new RandomHistories<>(
                fresh,
                () -> new ArrayList<>(first),
                ArrayList::new,
                (thread, unique, random) -> unique == 15 ? QueueCalls.drain(2000) : calls.next(thread, unique, random));
    }

    /** Each thread offers once and polls once. */
    private static Cost lockstep(Queue<Integer> queue, int threads) {
        List<Integer> polled = new ArrayList<>();
        Cost cost = Schedules.lockstep(threads, 2, (thread, operation) -> {
            if (operation == 0) {
                queue.offer(thread);
            } else {
                polled.add(queue.remove());
            }
        });
        Collections.sort(polled);
        assertEquals(IntStream.range(0, threads).boxed().toList(), polled);
        return cost;
    }

    private static void offerThenPoll(WaitFreeQueue<Integer> queue, int operation) {
        if (operation % 2 == 0) {
            queue.offer(operation);
        } else {
            queue.poll();
        }
    }

    private static WaitFreeQueue<Integer> filled(Mode mode, int size) {
        WaitFreeQueue<Integer> queue = mode.queue();
        IntStream.range(0, size).forEach(queue::offer);
        return queue;
    }

    private enum Victim {
        OFFER,
        POLL,
        PEEK,
        ADD_ALL,
        REMOVE,
        DRAIN;

        void run(Ledger ledger) {
            WaitFreeQueue<Integer> queue = ledger.queue;
            switch (this) {
                case OFFER -> queue.offer(-1);
                case POLL -> ledger.taken.add(queue.poll());
                case PEEK -> assertTrue(queue.peek() >= 0);
                case ADD_ALL -> queue.addAll(List.of(-2, -1));
                case REMOVE -> ledger.taken.addAll(queue.remove(6) ? List.of(6) : List.of());
                case DRAIN -> queue.drainTo(ledger.taken, 3);
            }
        }
    }

    /** A queue whose next offer ends a chunk, and every element that has left it. */
    private static final class Ledger {
        final WaitFreeQueue<Integer> queue;
        final List<Integer> taken = new ArrayList<>();

        Ledger(Mode mode) {
            queue = filled(mode, 8);
        }

        void churn() {
            for (int element = 8; element < 12; element++) {
                queue.offer(element);
                taken.add(queue.poll());
            }
        }

        void check(Victim victim, boolean mayHaveDied) {
            queue.drainTo(taken);
            List<Integer> added = taken.stream().filter(element -> element < 0).toList();
            List<Integer> expected =
                    victim == Victim.OFFER ? List.of(-1) : victim == Victim.ADD_ALL ? List.of(-2, -1) : List.of();
            assertTrue(added.equals(expected) || (mayHaveDied && added.isEmpty()), victim + " added " + added);
            assertEquals(taken.size(), taken.stream().distinct().count(), victim + ": " + taken);
            int lost = 12 + added.size() - taken.size();
            // A poll that dies after it has announced itself still gets its element.
            assertFalse(lost > (mayHaveDied && victim == Victim.POLL ? 1 : 0), victim + " lost some: " + taken);
        }
    }
}
