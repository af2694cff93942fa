package io.polylog.queue;

import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One end of a queue: a chunk, and a counter that hands out its slots as tickets.
 *
 * <p>Nothing can stop a fetch-and-add, so a seal does not stop the counter. It makes everybody agree on a last value:
 * one that was read after the seal began. Whoever changes the counter then looks at the seal. If the end is still open,
 * the change came before any such read, and counts. Otherwise it counts only if the last value includes it.
 */
abstract sealed class End permits Front, Back {
    private static final VarHandle SEAL = Fields.handle(MethodHandles.lookup(), "seal", long.class);
    private static final long OPEN = 0;
    private static final long CLOSING = 1;

    final Object[] slots;
    final Counter counter;

    /** OPEN, then CLOSING, then the complement of the counter's last value, which is negative. */
    private volatile long seal;

    End(Object[] slots, Counter counter) {
        this.slots = slots;
        this.counter = counter;
    }

    final boolean isOpen() {
        return seal == OPEN;
    }

    /** Returns the counter, without the changes that a seal has made void. Wait-free. */
    final long read() {
        long word = counter.get();
        return isOpen() ? word : seal();
    }

    /** Seals this end, or helps to, and returns the counter's last value. Wait-free. */
    final long seal() {
        long seen = seal;
        if (seen == OPEN) {
            SEAL.compareAndSet(this, OPEN, CLOSING);
        }
        if (seen >= 0) {
            SEAL.compareAndSet(this, CLOSING, ~lastWord());
            seen = seal;
        }
        return ~seen;
    }

    /** Tells whether the last value is agreed. */
    final boolean isSealed() {
        return seal < 0;
    }

    /** Proposes the last value, once the seal has begun. */
    long lastWord() {
        return counter.get();
    }
}
