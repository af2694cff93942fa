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
            int index = (int) (place - range.firstPlace);
            while (index < range.end) {
                Object found = Slots.read(range.slots, index);
                if (found == Slots.TAKEN) {
                    // It may be the first of many holes.
                    index = (int) (Holes.skip(holes, word, range.firstPlace + index + 1) - range.firstPlace);
                } else if (found == null || found == Slots.MOVED) {
                    Edits.awaitOrTidy(queue, range.slots, index);
                    return range.positionOf(index);
                } else if (found != Slots.VOID && wanted.equals(found)) {
                    // It may be a hole whose remover has yet to mark it.
                    boolean present = remove
                            ? Edits.remove(queue, range, index) != Removal.GONE
                            : holes == null || !holes.contains(word, range.firstPlace + index);
                    return present ? FOUND : range.positionOf(index) + 1;
                } else {
                    index++;
                }
            }
            place = Holes.skip(holes, word, range.firstPlace + index);
        }
        boolean unchanged = state.back.tail() == tail && queue.validate(state);
        return unchanged ? ABSENT : Math.max(resume, state.back.origin + tail);
    }
}
