package io.polylog.queue;

import io.polylog.queue.Front.Removal;

/**
 * The search for an element. Unlike a {@link Scan}, it ends within the call, so it may hold on to one state and walk
 * that by places. It goes on by position only when the state fails it. Atomic and lock-free.
 */
final class Search {
    /** In place of a position to go on from. Both lie below {@link Scan#NOWHERE}. */
    private static final long FOUND = Long.MIN_VALUE;

    private static final long ABSENT = Long.MIN_VALUE + 1;

    private Search() {}

    /** Tells whether an element equals {@code wanted}, and removes the first such if asked to. */
    static boolean find(QueueCore queue, Object wanted, boolean remove) {
        long resume = Scan.NOWHERE;
        do {
            resume = walk(queue, resume, wanted, remove);
        } while (resume > ABSENT);
        return resume == FOUND;
    }

    /** Searches the current state from a position on. Returns FOUND, ABSENT or the position to go on from. */
    private static long walk(QueueCore queue, long resume, Object wanted, boolean remove) {
        State state = queue.loadLinked();
        long word = state.front.read();
        Holes holes = state.front.holes(word);
        int head = state.front.head(word);
        int tail = state.back.tail();
        long end = state.placeInBack(tail);
        long place = resume == Scan.NOWHERE ? head : Holes.skip(holes, word, state.placeFrom(head, resume));
        while (place < end) {
            Range range = state.rangeAt(place, tail);
            Object[] slots = range.slots;
            long firstPlace = range.firstPlace;
            do {
                // 64 slots at a time, so that holes cost no branches.
                int base = (int) (place - firstPlace);
                int count = Math.min(Long.SIZE, range.end - base);
                long others = ~Holes.next64(holes, word, place) & -1L >>> -count;
                for (; others != 0; others &= others - 1) {
                    int index = base + Long.numberOfTrailingZeros(others);
                    Object found = Slots.read(slots, index);
                    if (found == null || found == Slots.MOVED) {
                        Edits.awaitOrTidy(queue, slots, index);
                        return range.positionOf(index);
                    }
                    if (found != Slots.TAKEN && found != Slots.VOID && wanted.equals(found)) {
                        boolean done = !remove || Edits.remove(queue, range, index) != Removal.GONE;
                        return done ? FOUND : range.positionOf(index) + 1;
                    }
                }
                place = Holes.skip(holes, word, place + count);
            } while (place < firstPlace + range.end);
        }
        boolean unchanged = state.back.tail() == tail && queue.validate(state);
        return unchanged ? ABSENT : Math.max(resume, state.back.origin + tail);
    }
}
