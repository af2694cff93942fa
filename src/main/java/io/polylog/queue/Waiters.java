package io.polylog.queue;

import io.polylog.engine.Backoff;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads that wait for one condition of a queue: for an element, or for room. */
final class Waiters {
    /*
     * A waiter joins the line and then tries again; a thread that makes the condition true then polls the line. Both the
     * line and the queue are linearizable, so the waiter sees the change or the signaller sees a waiter.
     *
     * A signal goes to one waiter, unconditionally, which keeps it wait-free. That waiter may be on its way out, or the
     * change may be enough for several. So whoever has stood in line signals the next as it leaves, if the condition
     * still holds.
     */

    /** A timeout that stands for none. */
    static final long FOREVER = Long.MAX_VALUE;

    /** Parking and waking cost microseconds, so a waiter first tries for about as long. */
    private static final int SPINNING_RETRIES = 4;

    private final WaitFreeQueue<Waiter> line;
    private final BooleanSupplier condition;
    private final int spinningRetries;

    Waiters(Settings settings, BooleanSupplier condition) {
        this.line = new WaitFreeQueue<>(settings.withCapacity(Settings.UNBOUNDED));
        this.condition = condition;
        this.spinningRetries = Math.min(settings.retries(), SPINNING_RETRIES);
    }

    /** Wakes the longest waiter, if there is one. Wait-free. */
    void signal() {
        Waiter waiter = line.poll();
        if (waiter != null) {
            waiter.signalled = true;
            LockSupport.unpark(waiter.thread);
        }
    }

    /** Repeats an attempt that has just failed, until it gives a result or the time is up. */
    <R> @Nullable R await(Supplier<@Nullable R> attempt, long nanos) throws InterruptedException {
        if (nanos <= 0) {
            return null;
        }
        long start = nanos == FOREVER ? 0 : System.nanoTime();
        for (int retry = 0; retry < spinningRetries; retry++) {
            Backoff.pause(retry);
            R result = attempt.get();
            if (result != null) {
                return result;
            }
        }
        try {
            return awaitInLine(attempt, start, nanos);
        } finally {
            if (condition.getAsBoolean()) {
                signal();
            }
        }
    }

    private <R> @Nullable R awaitInLine(Supplier<@Nullable R> attempt, long start, long nanos)
            throws InterruptedException {
        while (true) {
            Waiter waiter = new Waiter();
            try {
                line.offer(waiter);
                R result = attempt.get();
                if (result != null || !park(waiter, start, nanos)) {
                    return result;
                }
            } finally {
                if (!waiter.signalled) {
                    line.remove(waiter);
                }
            }
            R result = attempt.get();
            if (result != null) {
                return result;
            }
        }
    }

    /** Returns true once signalled, or false once the time is up. */
    private boolean park(Waiter waiter, long start, long nanos) throws InterruptedException {
        while (!waiter.signalled) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (nanos == FOREVER) {
                LockSupport.park(this);
            } else {
                long remaining = nanos - (System.nanoTime() - start);
                if (remaining <= 0) {
                    return false;
                }
                LockSupport.parkNanos(this, remaining);
            }
        }
        return true;
    }

    private static final class Waiter {
        final Thread thread = Thread.currentThread();

        /** Set after the waiter has left the line. It may be out of the line with this still false. */
        volatile boolean signalled;
    }
}
