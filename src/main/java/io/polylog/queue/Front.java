package io.polylog.queue;

import io.polylog.engine.Fields;
import io.polylog.engine.Padded;
import io.polylog.queue.Request.Kind;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The consumers' end: a range of slots and a cursor. A front leaves the root only once it is exhausted or sealed, so
 * whoever finds its cursor short of {@link #end} has found the head of the queue, however old the state that led there.
 */
final class Front extends Padded {
    private static final VarHandle CURSOR = Fields.handle(MethodHandles.lookup(), "cursor", long.class);
    private static final long SEALED = 1L << 32;

    final Object[] slots;

    /** The end of the range. While the front runs into the back, the slots before it may still be null. */
    final int end;

    /** A first attempt may work below this index: {@link #end}, or less where the core has something to add. */
    final int limit;

    /** The position that slot 0 would have. */
    final long origin;

    /**
     * The low half is the index of the head; the high half is zero until the front is sealed. The slots before the head
     * have left the queue, though they may not be marked yet.
     */
    private volatile long cursor;

    Front(Settings settings, Object[] slots, int start, int end, long origin) {
        this.slots = slots;
        this.end = end;
        this.limit = settings.retries() == 0 ? 0 : settings.isLarge(slots) ? end - 1 : end;
        this.origin = origin;
        // Plain, since only the root's CAS publishes this object.
        CURSOR.set(this, (long) start);
    }

    /** Returns the index of the head, or a value above {@link #end} if sealed. */
    long cursor() {
        return cursor;
    }

    /** Returns the index of the head, sealed or not. */
    int head() {
        return (int) cursor;
    }

    /**
     * Peeks or polls, given a cursor short of {@link #end}. Returns the head, null for an empty queue, SEAL if a
     * transition is due, or another mark after a lost race.
     */
    @Nullable
    Object tryHead(long index, Kind kind) {
        // A null here is the linearization point of an empty poll. An element was the head when the cursor was read, or
        // else when it arrived.
        Object head = Slots.read(slots, (int) index);
        if (head == null || head == Slots.SEAL || kind == Kind.PEEK) {
            return head;
        }
        return tryTake(index) ? head : Slots.TAKEN;
    }

    /** Removes the element at {@code index}, unless another consumer has, or the front was sealed. */
    boolean tryTake(long index) {
        // Linearization point of a poll on the fast path.
        if (!CURSOR.compareAndSet(this, index, index + 1)) {
            return false;
        }
        Slots.mark(slots, (int) index, Slots.TAKEN);
        return true;
    }

    /** Stops the cursor for good, and returns the index of the head. */
    int seal() {
        long seen = cursor;
        // An add, since x86 has no atomic or that returns the old value, and the JVM would loop on a CAS.
        return (int) (seen >= SEALED ? seen : (long) CURSOR.getAndAdd(this, SEALED));
    }
}
