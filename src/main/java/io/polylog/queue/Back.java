package io.polylog.queue;

import io.polylog.engine.Fields;
import io.polylog.engine.OutOfLine;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The producers' end: the rest of a chunk. A back leaves the root only once it is full or sealed, so a ticket for one
 * of its slots is the tail of the queue, however old the state that led there.
 *
 * <pre>
 *   | a | b |   | d |   |   |     the producer of c has its ticket, and has yet to fill the slot
 *     ^start  ^filled ^tail
 * </pre>
 *
 * <p>An offer that fills its slot is linearized where it took its ticket. One that does not has had no effect.
 */
sealed class Back extends End permits DenseBack {
    private static final VarHandle ROOM = Fields.handle(MethodHandles.lookup(), "room", int.class);
    private static final VarHandle BUNDLE = Fields.handle(MethodHandles.lookup(), "bundle", Bundle.class);

    // Not final, for the reason given in OutOfLine.
    private static MethodHandle checkHandle =
            OutOfLine.method(MethodHandles.lookup(), "runCheckGroup", void.class, int.class);

    /** With less room than this, rivals might take tickets beyond the capacity, so they use a CAS instead. */
    private static final int SAFE_ROOM = 64;

    /** The first slot; always inside the chunk. */
    final int start;

    /** The position that slot 0 would have. */
    final long origin;

    /**
     * Tickets below this are within the capacity; it may lie beyond the chunk. Whatever raises the number of elements
     * ahead or lowers the capacity seals the back, so every value that it ever had stays true. Hence release and
     * acquire are enough, and a slow thread may move it backwards.
     */
    @SuppressWarnings("UnusedVariable") // Read through its handle.
    private int room;

    /** Whether threads have met here. It only sizes the next chunk, so its races are harmless. */
    private boolean contended;

    /**
     * The bundle whose slots are being filled, and whether any thread has given up on a null slot. The producer writes
     * the first and then reads the second, and that thread does the reverse, so one of them sees the other.
     */
    private volatile @Nullable Bundle bundle;

    private volatile boolean settling;

    Back(Object[] slots, Counter counter, int start, long position, long free) {
        super(slots, counter);
        this.start = start;
        this.origin = position - start;
        this.room = clamp(start + free);
    }

    /** Returns a back whose first slot has the given position, and which has {@code ahead} elements before it. */
    static Back of(Settings settings, Object[] slots, int start, long position, long ahead) {
        Counter counter = Counter.at(slots, start);
        long free = settings.free(ahead);
        return settings.dense()
                ? new DenseBack(slots, counter, start, position, free, ahead)
                : new Back(slots, counter, start, position, free);
    }

    /** Makes one attempt to append. It fails if the chunk or the room is used up, or a seal or a poll came first. */
    boolean tryOffer(Object element) {
        int limit = (int) ROOM.getAcquire(this);
        int filled = counter.filled();
        int seen = (int) counter.get();
        if (seen >= Math.min(limit, slots.length)) {
            return false;
        }
        int ticket = seen;
        if (limit - seen > SAFE_ROOM) {
            ticket = (int) counter.takeTicket();
        } else if (!counter.compareAndSet(seen, seen + 1)) {
            return false;
        }
        if (ticket >= Math.min(limit, slots.length)) {
            if (ticket < slots.length) {
                // The slot stays null, and only a transition can take it out of the count.
                seal();
            }
            return false;
        }
        if (!isOpen() || !Slots.fill(slots, ticket, element)) {
            return false;
        }
        if (ticket == filled) {
            counter.setFilled(ticket + 1);
        } else if (ticket != seen) {
            noteRival();
            Pauses.stepAside();
            if (ticket % Counter.GROUP == Counter.GROUP - 1) {
                checkGroup(ticket);
            }
        }
        return true;
    }

    /** Makes one attempt to append all the elements at once. They are linearized where they take their tickets. */
    boolean tryOfferAll(Object[] elements) {
        int first = (int) counter.get();
        int count = elements.length;
        if (count > Math.min((int) ROOM.getAcquire(this), slots.length) - first || count > Bundle.LIMIT || settling) {
            return false;
        }
        Bundle mine = new Bundle(first, elements);
        if (!BUNDLE.compareAndSet(this, null, mine)) {
            return false;
        }
        boolean hasTickets = counter.compareAndSet(first, first + count);
        boolean accepted = hasTickets && isOpen() && !settling && mine.tryAccept();
        if (accepted) {
            for (int index = 0; index < count; index++) {
                // It fails only if another thread has put the same element there.
                Slots.fill(slots, first + index, elements[index]);
            }
            if (counter.filled() == first) {
                counter.setFilled(first + count);
            }
        } else if (hasTickets) {
            seal();
        }
        // Release: whoever reads this null also sees the slots filled.
        BUNDLE.setRelease(this, null);
        return accepted;
    }

    /** Returns the index after the last slot whose ticket is out. */
    int tail() {
        return (int) Math.min(read(), slots.length);
    }

    boolean isFull() {
        return tail() == slots.length;
    }

    /** Tells whether this was still the queue's back during the call, with no ticket out from {@code index} on. */
    boolean endsBy(int index) {
        return counter.get() <= Math.min(index, slots.length - 1) && isOpen();
    }

    /** Tells whether the tickets have reached the end of the room that is known. */
    boolean lacksRoom(int tail) {
        return tail >= (int) ROOM.getAcquire(this);
    }

    /** Records that the tickets below {@code index} are within the capacity. */
    void allowUpTo(long index) {
        ROOM.setRelease(this, clamp(index));
    }

    /** Passes over slots that polls have claimed before any producer, unless the tail has moved. */
    void skip(int tail, int head) {
        counter.compareAndSet(tail, head);
    }

    /** Tells whether each slot from the head, or from the start, up to {@code to} has got its element. */
    boolean isFilled(int from, int to) {
        return firstUnfilled(from, to) == to;
    }

    /** Makes the null slots of such a range void, once this back is sealed. Returns its void slots, or null if none. */
    @Nullable
    BitSet settle(int from, int to) {
        BitSet voids = null;
        for (int index = firstUnfilled(from, to); index < to; index++) {
            Object found = Slots.read(slots, index);
            if ((found == null ? settle(index) : found) == Slots.VOID) {
                voids = voids == null ? new BitSet() : voids;
                voids.set(index);
            }
        }
        return voids;
    }

    /** Gives up on the producer of a null slot, and returns what the slot then holds: an element or VOID. */
    Object settle(int index) {
        if (!settling) {
            settling = true;
        }
        Bundle pending = bundle;
        return Slots.settle(slots, index, pending == null ? Slots.VOID : pending.settle(index));
    }

    void noteRival() {
        if (!contended) {
            contended = true;
        }
    }

    /** Returns how many threads are known to have met here: those whose tickets lay beyond the chunk, or one. */
    long rivals() {
        return Math.max(counter.get() - slots.length, contended ? 1 : 0);
    }

    /**
     * Rivals fill their slots out of order, which leaves {@link Counter#filled} behind. So the one with the last ticket
     * of a group looks at that group, and whoever ends the chunk need not look at it all.
     */
    void checkGroup(int last) {
        try {
            checkHandle.invokeExact(this, last);
        } catch (OutOfMemoryError e) {
            // The JVM may allocate to speed a handle up. The offer has taken effect, and the check is only a help.
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    void runCheckGroup(int last) {
        for (int index = Math.max(start, last + 1 - Counter.GROUP); index < last; index++) {
            if (!wasFilled(Slots.read(slots, index))) {
                return;
            }
        }
        counter.addFilledGroup(last / Counter.GROUP);
    }

    private int firstUnfilled(int from, int to) {
        int known = Math.max(from, counter.filled());
        int index = counter.skipFilled(known);
        while (index < to && wasFilled(Slots.await(slots, index))) {
            if (++index % Counter.GROUP == 0) {
                // Other threads may have done more of it by now.
                index = counter.skipFilled(index);
            }
        }
        if (index > known) {
            counter.setFilled(index);
        }
        return Math.min(index, to);
    }

    /** Tells whether a slot has got its element, which may have left since. */
    private static boolean wasFilled(@Nullable Object found) {
        return found != null && found != Slots.VOID;
    }

    private static int clamp(long index) {
        return (int) Math.max(0, Math.min(index, Integer.MAX_VALUE));
    }
}
