package io.polylog.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.queue.Request.Kind;
import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Threads that stop between their update of a counter and their access to its slot. */
@ExtendWith(Stepped.class)
class StalledTicketTest {
    @Test
    void aSealFindsANullSlotInAChunkThatTheBackHasLeft() {
        List<Integer> drained = new ArrayList<>();
        Schedules.stall(
                () -> new WaitFreeQueue<>(List.of(1, 2, 3)),
                queue -> queue.offer(4),
                queue -> assertTrue(queue.offer(5) && queue.drainTo(drained) >= 4),
                queue -> {
                    queue.drainTo(drained);
                    assertEquals(
                            List.of(1, 2, 3, 4, 5), drained.stream().sorted().toList());
                    drained.clear();
                });
    }

    @Test
    void anElementThatASearchMissedComesAfterThoseThatWereThere() {
        boolean[] found = {false};
        Schedules.stall(
                () -> new WaitFreeQueue<>(List.of(1)),
                queue -> queue.offer(2),
                queue -> found[0] = queue.offer(3) && queue.contains(2),
                queue -> assertEquals(found[0] ? List.of(1, 2, 3) : List.of(1, 3, 2), List.copyOf(queue)));
    }

    @Test
    void aSearchFindsAnElementThatIsAlwaysThereSomewhere() {
        Schedules.stall(
                () -> new WaitFreeQueue<>(List.of(1, 2)),
                queue -> assertTrue(queue.contains(2)),
                queue -> assertTrue(queue.offer(2) && queue.remove(2)),
                queue -> assertEquals(List.of(1, 2), List.copyOf(queue)));
    }

    @Test
    void aSearchMissesAHoleThatIsNotMarkedYet() {
        Schedules.stall(
                () -> new WaitFreeQueue<>(List.of(1, 2, 3)),
                queue -> queue.remove(2),
                queue -> {
                    int size = queue.size();
                    assertEquals(List.of(size, size == 3), List.of(queue.toArray().length, queue.contains(2)));
                },
                queue -> assertEquals(List.of(1, 3), List.copyOf(queue)));
    }

    @Test
    void anAppendThatStallsShiftsNoIndex() {
        Map<Integer, Integer> appended = new HashMap<>();
        Schedules.stall(
                WaitFreeSequence<Integer>::new,
                log -> appended.put(log.append(-1), -1),
                log -> {
                    IntStream.range(0, 6).forEach(element -> appended.put(log.append(element), element));
                    assertTrue(log.asList().containsAll(appended.values()));
                },
                log -> {
                    assertEquals(IntStream.range(0, 7).mapToObj(appended::get).toList(), log.asList());
                    appended.clear();
                });
    }

    /** A poll sees an element, loses it, and takes a ticket beyond the tail. A new back then reuses the chunk. */
    @Test
    void aTicketBeyondTheTailSurvivesASeal() {
        for (int steps = 0; steps < 36; steps++) {
            WaitFreeQueue<Integer> queue = new WaitFreeQueue<>(List.of(1));
            List<Integer> taken = new ArrayList<>();
            try (Scheduler scheduler = new Scheduler()) {
                Actor late = scheduler.spawn(() -> poll(queue, taken));
                late.step(steps / 6);
                poll(queue, taken);
                late.step(steps % 6);
                assertTrue(queue.addAll(List.of(2)) && queue.offer(3));
                late.finish();
            }
            queue.drainTo(taken);
            assertEquals(List.of(1, 2, 3), taken.stream().sorted().toList());
        }
    }

    /** A poll that has lost its element to a rival meets the slots of an addAll, each stopped at every step. */
    @Test
    void aShortAddAllIsWholeWhateverAPollMakesVoid() {
        for (int steps = 0; steps < 2 * 12 * 16; steps++) {
            WaitFreeQueue<Integer> queue = new WaitFreeQueue<>(List.of(1));
            List<Integer> taken = new ArrayList<>();
            try (Scheduler scheduler = new Scheduler()) {
                Actor late = scheduler.spawn(() -> poll(queue, taken));
                late.step(3);
                poll(queue, taken);
                Actor adder = scheduler.spawn(() -> queue.addAll(List.of(2, 3)));
                adder.step(steps % 2 * 4L);
                late.step(steps / 32);
                adder.step(steps / 2 % 16);
                late.finish();
                queue.offer(4);
                queue.drainTo(taken);
                adder.finish();
            }
            queue.drainTo(taken);
            assertTrue(List.of(List.of(1, 2, 3, 4), List.of(1, 4, 2, 3)).contains(taken), steps + ": " + taken);
        }
    }

    /** The stalled slot lies in a group whose last ticket goes to an offer that meets a rival. */
    @Test
    void aGroupWithANullSlotDoesNotPassForFilled() {
        WaitFreeQueue<Integer> queue = new WaitFreeQueue<>(Collections.nCopies(60, 0));
        try (Scheduler scheduler = new Scheduler()) {
            Actor stalled = scheduler.spawn(() -> queue.offer(1));
            while (queue.size() == 60) {
                stalled.step(1);
            }
            Schedules.lockstep(40, 1, (thread, operation) -> queue.offer(0));
            assertEquals(100, queue.drainTo(new ArrayList<>()));
            stalled.finish();
        }
        assertEquals(List.of(1), List.copyOf(queue));
    }

    @Test
    void anIteratorThatRanOutOfMemoryStillRemovesWhatItReturned() {
        int deaths = 0;
        for (int allocations = 0; allocations < 3; allocations++) {
            // A hole, and then the end of the first chunk.
            WaitFreeQueue<Integer> queue = new WaitFreeQueue<>(List.of(1, 2, 3, 4, 5));
            Iterator<Integer> iterator = queue.iterator();
            assertEquals(List.of(1, 2), List.of(iterator.next(), iterator.next()));
            queue.remove(4);
            try (Scheduler scheduler = new Scheduler()) {
                Actor dying = scheduler.spawn(iterator::next);
                dying.failAllocationAfter(allocations);
                dying.finish();
            } catch (AssertionError e) {
                assertInstanceOf(OutOfMemoryError.class, e.getCause());
                deaths++;
                assertThrows(IllegalStateException.class, iterator::remove);
                assertEquals(3, iterator.next());
            }
            iterator.remove();
            assertEquals(List.of(1, 2, 5), List.copyOf(queue));
        }
        assertTrue(deaths > 0);
    }

    /** The back's hint passes a null slot that is behind a newer front's head, but not behind the helper's. */
    @Test
    void aStaleHelperMayMeetANullSlot() {
        for (int steps = 0; steps < 8; steps++) {
            QueueCore core = new QueueCore(Settings.DEFAULT);
            Edits.append(core, new Object[] {"first"});
            try (Scheduler scheduler = new Scheduler()) {
                stallOffer(scheduler, core);
                core.offer("second");
                stallOffer(scheduler, core);
                assertEquals("first", core.head(Kind.POLL));
                Actor helper = scheduler.spawn(() -> core.head(Kind.POLL));
                helper.step(steps);
                Actor poller = scheduler.spawn(() -> core.head(Kind.POLL));
                while (!core.loadLinked().isJoined() || core.loadLinked().front.read() == 0) {
                    poller.step(1);
                }
                assertEquals("second", Edits.removeFirst(core, 1).elements().get(0));
                core.head(Kind.PEEK);
                helper.finish();
            }
        }
    }

    /** Five threads are frozen at all times, each somewhere in a call of any kind. */
    @Test
    void manyAtOnceLoseAndRepeatNothing() {
        for (int seed = 0; seed < Effort.times(150); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Books books = new Books(new Settings(1 + seed % 2, 4 << (seed & 2), seed % 3 == 0 ? 5 : 1000));
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> actors = IntStream.range(0, 5)
                        .mapToObj(thread -> scheduler.spawn(6, index -> books.callAny(random)))
                        .toList();
                for (int turn = 0; turn < 70; turn++) {
                    actors.get(random.nextInt(5)).step(1 + random.nextInt(random.nextBoolean() ? 6 : 25));
                    if (turn % 3 == 0) {
                        books.callAny(random);
                    }
                }
                actors.forEach(Actor::finish);
            }
            assertEquals(books.queue.size(), books.queue.drainTo(books.out), "seed " + seed);
            assertEquals(
                    books.in.stream().sorted().toList(),
                    books.out.stream().sorted().toList(),
                    "seed " + seed);
        }
    }

    private static void stallOffer(Scheduler scheduler, QueueCore core) {
        Back back = core.loadLinked().back;
        Actor producer = scheduler.spawn(() -> core.offer("stalled"));
        for (int tail = back.tail(); back.tail() == tail; ) {
            producer.step(1);
        }
    }

    private static void poll(WaitFreeQueue<Integer> queue, List<Integer> taken) {
        Optional.ofNullable(queue.poll()).ifPresent(taken::add);
    }

    /** A queue, with all that went in and all that came out. */
    private static final class Books {
        final WaitFreeQueue<Integer> queue;
        final List<Integer> in = new ArrayList<>();
        final List<Integer> out = new ArrayList<>();
        private int fresh;

        Books(Settings settings) {
            queue = new WaitFreeQueue<>(settings);
        }

        void callAny(SplittableRandom random) {
            Integer element = fresh++;
            Integer recent = element - random.nextInt(8);
            switch (random.nextInt(18)) {
                case 0, 1, 2 -> poll(queue, out);
                case 3 -> assertTrue(queue.size() <= 2 * fresh);
                case 4 -> queue.drainTo(out, 1 + random.nextInt(2));
                case 5, 6, 7 -> out.addAll(queue.remove(recent) ? List.of(recent) : List.of());
                case 8, 11 -> {
                    List<Integer> pair = List.of(element, -1 - element);
                    in.addAll(queue.addAll(pair) ? pair : List.of());
                }
                case 9 -> queue.setCapacity(3 + random.nextInt(9));
                case 10 -> failToDrain();
                default -> in.addAll(queue.offer(element) ? List.of(element) : List.of());
            }
        }

        private void failToDrain() {
            try {
                assertEquals(0, queue.drainTo(List.of(), 2));
            } catch (UnsupportedOperationException expected) {
                // What it took has gone back.
            }
        }
    }
}
