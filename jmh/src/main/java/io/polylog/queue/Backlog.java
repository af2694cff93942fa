package io.polylog.queue;

import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Control;

/** Keeps a producer at most 100 bursts ahead of its consumer, so that a run measures the queue and not the collector. */
@State(Scope.Benchmark)
public class Backlog {
    private static final int MAX_BURSTS = 100;

    /** The bursts that the producer has begun and the consumer has not. */
    private final AtomicInteger bursts = new AtomicInteger();

    /** Lets the producer begin a burst, unless the iteration ends first. */
    boolean awaitRoom(Control control) {
        return moveUnlessAt(MAX_BURSTS, 1, control);
    }

    /** Lets the consumer follow a burst that has begun, unless the iteration ends first. */
    boolean awaitBurst(Control control) {
        return moveUnlessAt(0, -1, control);
    }

    private boolean moveUnlessAt(int limit, int change, Control control) {
        while (bursts.get() == limit) {
            if (control.stopMeasurement) {
                return false;
            }
            Thread.onSpinWait();
        }
        bursts.addAndGet(change);
        return true;
    }
}
