package io.polylog.queue;

import org.jspecify.annotations.Nullable;

/** The slots of one array that follow each other in a state. It refers to no other array but the front's. */
final class Range {
    /** The front that counts its {@linkplain Front places}, and the place that slot 0 would have. */
    final Front front;

    final long firstPlace;

    final Object[] slots;

    /** The index after the last slot. */
    final int end;

    /** With {@link #offsets}, gives the slots their positions: see {@link Rope#offsetOf}. */
    private final long origin;

    private final long @Nullable [] offsets;

    Range(Front front, long firstPlace, Object[] slots, int end, long origin, long @Nullable [] offsets) {
        this.front = front;
        this.firstPlace = firstPlace;
        this.slots = slots;
        this.end = end;
        this.origin = origin;
        this.offsets = offsets;
    }

    long positionOf(int index) {
        return origin + Rope.offsetOf(offsets, index);
    }

    /** Returns the first index from {@code from} on whose position is not lower, or {@link #end}. */
    int indexFrom(int from, long position) {
        return positionOf(end - 1) < position ? end : Rope.search(offsets, from, end, position - origin);
    }
}
