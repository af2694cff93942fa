package io.polylog.queue;

import io.polylog.engine.Fields;
import io.polylog.engine.Padded;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The producers' end: the rest of a chunk, filled from left to right. A back leaves the root only once it is full or
 * sealed, so a null slot next to a filled one is the tail of the queue, however old the state that led there.
 *
 * <pre>
 *   open     | a | b | c |      |   |   |
 *   sealed   | a | b | c | SEAL |   |   |     the next back goes on after the mark
 *              ^start      ^end
 * </pre>
 */
final class Back extends Padded {
    private static final VarHandle HINT = Fields.handle(MethodHandles.lookup(), "hint", int.class);
    private static final VarHandle END = Fields.handle(MethodHandles.lookup(), "end", int.class);
    private static final int OPEN = -2;
    private static final int CLOSING = -1;

    final Object[] slots;

    /** The first slot; always inside the chunk. */
    final int start;

    /** A first attempt may work below this index, which is inside the chunk and, whatever is polled, the capacity. */
    final int limit;

    /** The position that slot 0 would have. */
    final long origin;

    /**
     * Every slot before this one is filled. It may lag, and may move backwards when a slow producer writes it. Release
     * and acquire are enough, since that is all that a reader concludes from it.
     */
    @SuppressWarnings("UnusedVariable") // Read through its handle.
    private int hint;

    /** OPEN, then CLOSING, then the index after the last element. One more element may land while it is CLOSING. */
    private volatile int end;

    /** Creates a back that has at most {@code ahead} elements before it. */
    Back(Settings settings, Object[] slots, int start, long position, long ahead) {
        this.slots = slots;
        this.start = start;
        this.limit = settings.retries() == 0 ? 0 : (int) Math.min(slots.length, start + settings.capacity() - ahead);
        this.origin = position - start;
        this.hint = start;
        // Plain, since only the root's CAS publishes this object.
        END.set(this, OPEN);
    }

    int hint() {
        return (int) HINT.getAcquire(this);
    }

    boolean isOpen() {
        return end == OPEN;
    }

    /** Tells whether the last slot is used, which may be by the seal. */
    boolean isFull() {
        return Slots.read(slots, slots.length - 1) != null;
    }

    /** Appends at an index from {@link #hint} or {@link #tail}, unless another producer has, or a seal has begun. */
    boolean tryPut(int index, Object element) {
        // The test comes after the index was found, so no producer aims past the slot that was first when sealing
        // began.
        // The CAS is the linearization point of an offer on the fast path.
        if (end != OPEN || !Slots.fill(slots, index, element)) {
            return false;
        }
        HINT.setRelease(this, index + 1);
        return true;
    }

    /** Returns the index after the last element, as it was at some instant during the call. */
    int tail() {
        int index = firstNull();
        boolean afterSeal = index > start && Slots.read(slots, index - 1) == Slots.SEAL;
        // Read last: while no end is set, no later back has touched these slots.
        int sealedEnd = end;
        return sealedEnd >= 0 ? sealedEnd : afterSeal ? index - 1 : index;
    }

    /** Stops the producers for good, and returns the index after the last element. Wait-free: at most two rounds. */
    int seal() {
        int state = end;
        if (state == OPEN) {
            END.compareAndSet(this, OPEN, CLOSING);
        }
        while (state < 0) {
            int index = tail();
            if (index == slots.length
                    || Slots.fill(slots, index, Slots.SEAL)
                    || Slots.read(slots, index) == Slots.SEAL) {
                END.compareAndSet(this, CLOSING, index);
            }
            state = end;
        }
        return state;
    }

    /** Gallops from the hint and then bisects, so that no run of producers can drag the search along. */
    private int firstNull() {
        int low = hint();
        int high = slots.length;
        for (int stride = 1; low < high; stride *= 2) {
            int probe = Math.min(low + stride - 1, (low + high) >>> 1);
            if (Slots.read(slots, probe) == null) {
                high = probe;
            } else {
                low = probe + 1;
            }
        }
        return low;
    }
}
