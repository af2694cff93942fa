package io.polylog.queue;

import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** What every operation at one end of a queue writes. It is kept apart from what they only read, in {@link End}. */
sealed class Counter {
    private static final VarHandle WORD = Fields.handle(MethodHandles.lookup(), "word", long.class);
    private static final VarHandle FILLED = Fields.handle(MethodHandles.lookup(), "filled", int.class);

    /** The slots in a group. No chunk has more than 64 groups. */
    static final int GROUP = 32;

    /** A queue whose chunks are shorter than this has seen little traffic, and saves the padding. */
    private static final int PADDED_CHUNK = 32;

    /** The next ticket. A front also keeps its holes here. */
    private volatile long word;

    /**
     * For a back: each slot before this one has got its element, or is behind the head. It may lag, and may move
     * backwards when a slow thread writes it. Release and acquire are enough, since a reader concludes only that.
     */
    @SuppressWarnings("UnusedVariable") // Read through its handle.
    private int filled;

    private Counter(int first) {
        // Plain, since only the root's CAS publishes this object.
        WORD.set(this, (long) first);
        filled = first;
    }

    /** Returns a counter whose first ticket is an index of a chunk. */
    static Counter at(Object[] chunk, int first) {
        return chunk.length < PADDED_CHUNK ? new Counter(first) : new Roomy(first);
    }

    final long get() {
        return word;
    }

    final long takeTicket() {
        return (long) WORD.getAndAdd(this, 1L);
    }

    final boolean compareAndSet(long expected, long next) {
        return WORD.compareAndSet(this, expected, next);
    }

    final int filled() {
        return (int) FILLED.getAcquire(this);
    }

    final void setFilled(int index) {
        FILLED.setRelease(this, index);
    }

    /** Returns the first slot from {@code from} on that is not known to have got its element. */
    final int skipFilled(int from) {
        int index = Math.max(from, filled());
        int groups = Long.numberOfTrailingZeros(~(filledGroups() >>> (index / GROUP)));
        return groups == 0 ? index : (index / GROUP + groups) * GROUP;
    }

    /** Returns a bit for each group whose slots are known to have got their elements. */
    long filledGroups() {
        return 0;
    }

    /** Records such a group, if there is space for it. Call it at most once for each. */
    void addFilledGroup(int group) {}

    /** Keeps whatever is allocated next, which is the counter's end, off its cache line. */
    @SuppressWarnings("unused")
    private static final class Roomy extends Counter {
        private static final VarHandle GROUPS = Fields.handle(MethodHandles.lookup(), "groups", long.class);

        private volatile long groups;
        private long pad1, pad2, pad3, pad4, pad5;

        Roomy(int first) {
            super(first);
        }

        @Override
        long filledGroups() {
            return groups;
        }

        @Override
        void addFilledGroup(int group) {
            GROUPS.getAndAdd(this, 1L << group);
        }
    }
}
