package io.polylog.queue;

import io.polylog.engine.Backoff;
import io.polylog.engine.Fields;
import io.polylog.queue.WaitLine.Place;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads that wait for one condition of a queue: for an element, or for room. Closing ends both waits. */
final class Waiters {
    /*
     * A waiter joins the line, or clears its flag, and then tries again. A thread that makes the condition true then
     * looks at the line. So the waiter sees the change, or the signaller sees the waiter.
     *
     * A signal wakes at most one waiter, and looks only a few places into the line, which keeps it wait-free. It may
     * wake one that is on its way out, or find all within reach awake already, or the change may be enough for several.
     * So whoever has stood in line signals as it leaves, if the condition still holds. Every place that a signal passes
     * over thus has a thread that will yet try again or signal.
     */

    /** A timeout that stands for none. */
    static final long FOREVER = Long.MAX_VALUE;

    /** Parking and waking cost microseconds, so a waiter first tries for about as long. */
    private static final int SPINNING_RETRIES = 4;

    /** After a longer wait than this, in nanoseconds, spinning is unlikely to end the next one. */
    private static final int LONG_WAIT = 100_000;

    static {
        Fields.initialize(MethodHandles.lookup(), WaitLine.class);
    }

    private final WaitLine line = new WaitLine();
    private final WaitFreeQueue<?> queue;
    private final Predicate<WaitFreeQueue<?>> condition;

    /** Whether the last wait in the line was long. It only decides whether to spin, so its races are harmless. */
    private boolean idle;

    Waiters(WaitFreeQueue<?> queue, Predicate<WaitFreeQueue<?>> condition) {
        this.queue = queue;
        this.condition = condition;
    }

    static void requireNotInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    /** Wakes the longest waiter that is not awake yet. Wait-free, and allocates nothing. */
    void signal() {
        line.wakeOne();
    }

    /**
     * Repeats an attempt that has just failed, until it gives a result. Returns null once the time is up, or an attempt
     * has failed that began after the queue was closed.
     */
    <R> @Nullable R await(Supplier<@Nullable R> attempt, long nanos) throws InterruptedException {
        long start = nanos == FOREVER ? 0 : System.nanoTime();
        int retries = idle || queue.isClosed() ? 0 : Math.min(queue.settings().retries(), SPINNING_RETRIES);
        for (int retry = 0; retry < retries; retry++) {
            Backoff.pause(retry);
            R result = attempt.get();
            if (result != null) {
                return result;
            }
        }
        Place place = new Place();
        long joined = System.nanoTime();
        try {
            line.join(place);
            while (true) {
                requireNotInterrupted();
                place.woken = false;
                boolean closed = queue.isClosed();
                R result = attempt.get();
                if (result != null || closed || !park(place, start, nanos)) {
                    return result;
                }
            }
        } finally {
            line.leave(place);
            if (mayHold()) {
                signal();
            }
            idle = System.nanoTime() - joined > LONG_WAIT;
        }
    }

    /** Parks, unless a signal has come since the attempt began. Returns false if the time is up. */
    private boolean park(Place place, long start, long nanos) {
        long remaining = nanos == FOREVER ? FOREVER : nanos - (System.nanoTime() - start);
        if (remaining > 0 && !place.woken) {
            if (remaining == FOREVER) {
                LockSupport.park(this);
            } else {
                LockSupport.parkNanos(this, remaining);
            }
        }
        return remaining > 0;
    }

    private boolean mayHold() {
        try {
            return queue.isClosed() || condition.test(queue);
        } catch (OutOfMemoryError e) {
            // The waiter may have its result already, and a signal too many does no harm.
            return true;
        }
    }
}
