package io.polylog.queue;

import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Control;

/** Keeps a producer at most 100 bursts ahead of its consumer, so that a run measures the queue, not the collector. */
@State(Scope.Benchmark)
public class Backlog {
    private static final int MAX_BURSTS = 100;

    /** The bursts that the producer has begun and the consumer has not. */
    private final AtomicInteger bursts = new AtomicInteger();

    /** Lets the producer begin a burst, unless the iteration ends first. */
    boolean awaitRoom(Control control) {
        return awaitRoom(MAX_BURSTS, control);
    }

    /** The same, with a lower limit on its lead. */
    boolean awaitRoom(int lead, Control control) {
        return moveUnlessAt(lead, 1, control);
    }

    /** Lets the consumer follow a burst that has begun, unless the iteration ends first. */
    boolean awaitBurst(Control control) {
        return awaitBurst(0, control);
    }

    /** The same, but keeps it some bursts behind. */
    boolean awaitBurst(int lag, Control control) {
        return moveUnlessAt(lag, -1, control);
    }

    private boolean moveUnlessAt(int limit, int change, Control control) {
        while ((bursts.get() - limit) * change >= 0) {
            if (control.stopMeasurement) {
                return false;
            }
            Thread.onSpinWait();
        }
        bursts.addAndGet(change);
        return true;
    }
}
