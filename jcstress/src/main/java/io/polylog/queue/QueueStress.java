package io.polylog.queue;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/** An outcome that is not listed is forbidden. Chunks of one slot make every fast operation race with a transition. */
public final class QueueStress {
    private static final Settings FAST = new Settings(Settings.DEFAULT.retries(), 1, Settings.UNBOUNDED);
    private static final Settings TREE = new Settings(0, 2, Settings.UNBOUNDED);

    private QueueStress() {}

    /** Each thread offers a plainly written box and then polls, so neither may find the queue empty or a box blank. */
    @Outcome(
            id = {"1, 2", "2, 1"},
            expect = ACCEPTABLE,
            desc = "each element once, and whole")
    abstract static class Exchange {
        private final WaitFreeQueue<int[]> queue;

        Exchange(Settings settings) {
            queue = new WaitFreeQueue<>(settings);
        }

        final int exchange(int value) {
            int[] box = new int[1];
            box[0] = value;
            queue.offer(box);
            int[] taken = queue.poll();
            return taken == null ? -1 : taken[0];
        }
    }

    @JCStressTest
    @JCStressMeta(Exchange.class)
    @State
    public static class FastExchange extends Exchange {
        public FastExchange() {
            super(FAST);
        }

        @Actor
        public void first(II_Result result) {
            result.r1 = exchange(1);
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = exchange(2);
        }
    }

    @JCStressTest
    @JCStressMeta(Exchange.class)
    @State
    public static class TreeExchange extends Exchange {
        public TreeExchange() {
            super(TREE);
        }

        @Actor
        public void first(II_Result result) {
            result.r1 = exchange(1);
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = exchange(2);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1, 3, 4", "0, 2, 4"},
            expect = ACCEPTABLE,
            desc = "the removal or the second poll gets element 2")
    @State
    public static class RemoveAgainstPoll {
        private final WaitFreeQueue<Integer> queue = new WaitFreeQueue<>(List.of(1, 2, 3));

        @Actor
        public void remover(III_Result result) {
            result.r1 = queue.remove(2) ? 1 : 0;
        }

        @Actor
        public void poller(III_Result result) {
            queue.poll();
            queue.offer(4);
            result.r2 = queue.remove();
        }

        @Arbiter
        public void last(III_Result result) {
            result.r3 = queue.stream().reduce(0, (earlier, later) -> later);
        }
    }

    /** Through a queue of one, so that both sides wait. A wait that runs to its time-out has lost its wake-up. */
    @JCStressTest
    @Outcome(id = "1, 1, 2", expect = ACCEPTABLE, desc = "both arrive in order, and nobody sleeps through a signal")
    @State
    public static class NoLostWakeUp {
        // Without retries a waiter does not spin, and goes straight to the race with its signal.
        private final ParkingQueue<Integer> queue = new ParkingQueue<>(1, TREE);

        @Actor
        public void producer(III_Result result) {
            try {
                result.r1 = queue.offer(1) && queue.offer(2, 5, TimeUnit.SECONDS) ? 1 : 0;
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        }

        @Actor
        public void consumer(III_Result result) {
            try {
                result.r2 = Objects.requireNonNullElse(queue.poll(5, TimeUnit.SECONDS), -1);
                result.r3 = Objects.requireNonNullElse(queue.poll(5, TimeUnit.SECONDS), -1);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        }
    }

    @JCStressTest
    @Outcome(
            id = {"0, 1, 2", "1, 0, 2"},
            expect = ACCEPTABLE,
            desc = "distinct indices, each readable at once")
    @State
    public static class Appends {
        private final WaitFreeSequence<String> log = new WaitFreeSequence<>(FAST);

        @Actor
        public void first(III_Result result) {
            result.r1 = appendAndRead("a");
        }

        @Actor
        public void second(III_Result result) {
            result.r2 = appendAndRead("b");
        }

        @Arbiter
        public void size(III_Result result) {
            result.r3 = log.size();
        }

        private int appendAndRead(String element) {
            int index = log.append(element);
            return log.get(index).equals(element) && log.get(0).length() == 1 ? index : -1;
        }
    }
}
