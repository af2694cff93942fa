package io.polylog.queue;

import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Elements that are offered together, to consecutive slots of a back. One CAS decides whether all of those slots get
 * their elements or none does: the producer's to accept, or that of a thread that cannot wait for it to refuse.
 */
final class Bundle {
    /** A longer run is cheaper as an array of its own, since each slot costs a CAS. */
    static final int LIMIT = 64;

    private static final VarHandle VERDICT = Fields.handle(MethodHandles.lookup(), "verdict", int.class);
    private static final int OPEN = 0;
    private static final int ACCEPTED = 1;
    private static final int REFUSED = 2;

    private final int first;
    private final Object[] elements;

    @SuppressWarnings("UnusedVariable") // Read through its handle.
    private volatile int verdict;

    Bundle(int first, Object[] elements) {
        this.first = first;
        this.elements = elements;
    }

    /** For the producer, once it has the tickets. */
    boolean tryAccept() {
        return VERDICT.compareAndSet(this, OPEN, ACCEPTED);
    }

    /** Returns what a null slot is to hold: its element if it has one that was accepted by now, and otherwise VOID. */
    Object settle(int index) {
        boolean covered = index >= first && index < first + elements.length;
        boolean accepted = covered && (int) VERDICT.compareAndExchange(this, OPEN, REFUSED) == ACCEPTED;
        return accepted ? elements[index - first] : Slots.VOID;
    }
}
