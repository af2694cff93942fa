package io.polylog.queue;

import io.polylog.engine.OutOfLine;
import io.polylog.queue.Front.Removal;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A walk from head to tail. It reads one range at a time, and finds the next by position in whatever state is then
 * current. So it pins only the chunks that it stands on however old it gets, and returns each element that stays
 * exactly once. Lock-free.
 */
final class Scan {
    /** Below every position, and far enough from overflow. */
    static final long NOWHERE = Long.MIN_VALUE / 2;

    private static final Object[] NO_SLOTS = {};

    // Not final, for the reason given in OutOfLine.
    private static MethodHandle seekHandle = OutOfLine.method(MethodHandles.lookup(), "runSeek", boolean.class);

    private final @Nullable QueueCore queue;

    /** The position at which the scan ends early; NOWHERE once it has ended. */
    private long stop = -NOWHERE;

    /** The range being walked, and its array. Null before the first and after the last. */
    private @Nullable Range range;

    private Object[] slots = NO_SLOTS;

    /** The next slot, the next that may be a hole, and the one at which to seek another range; in rising order. */
    private int index;

    private int clear;
    private int end;

    /** The front's word and holes when the range was entered. A hole's remover may have stalled before marking it. */
    private long word;

    private @Nullable Holes holes;

    /** Where the noted element lay: enough to remove it by one CAS while that range's front lasts. */
    private @Nullable Range notedRange;

    private int notedIndex;

    /** Begins at the head of a queue, which is empty if it has no core yet. */
    Scan(@Nullable QueueCore queue) {
        this.queue = queue;
    }

    /** Leaves out what is offered from now on. A new scan then returns only elements that were in together. */
    Scan toPresentTail() {
        if (queue != null) {
            Back back = queue.loadLinked().back;
            stop = Math.min(stop, back.origin + back.tail());
        }
        return this;
    }

    /** Returns the next element, or from now on null if at some instant there was none. */
    @Nullable
    Object next() {
        do {
            while (index < clear) {
                Object found = Slots.read(slots, index);
                if (found == null || found == Slots.MOVED) {
                    break;
                }
                index++;
                if (found != Slots.TAKEN && found != Slots.VOID) {
                    return found;
                }
            }
        } while ((index == clear && passHoles()) || seek());
        return null;
    }

    /** Passes the remaining elements to an action. */
    @SuppressWarnings("unchecked")
    <E> void forEach(Consumer<? super E> action) {
        Objects.requireNonNull(action, "action");
        for (Object element = next(); element != null; element = next()) {
            action.accept((E) element);
        }
    }

    /** Ends the scan if no slot follows now, but promises no element. Call {@link #note} first. */
    void endIfAtTail() {
        if (index == end) {
            seek();
        }
    }

    /** Notes where the element just returned lies, for {@link #removeNoted}. */
    void note() {
        // A store of a reference costs the collector's barrier, and this one seldom changes.
        if (notedRange != range) {
            notedRange = range;
        }
        notedIndex = index - 1;
    }

    /** Removes the noted element, and tells whether it was still there. */
    boolean removeNoted() {
        Range noted = Objects.requireNonNull(notedRange);
        Removal removal = Edits.remove(Objects.requireNonNull(queue), noted, notedIndex);
        if (removal == Removal.DONE_ELSEWHERE && noted == range) {
            // The range ends here, so that later removals find the present front.
            clear = index;
            end = index;
        }
        return removal != Removal.GONE;
    }

    /** Goes on to the next slot that is not known to be a hole, and tells whether the range has one. */
    private boolean passHoles() {
        if (range == null || index == end) {
            return false;
        }
        long place = Holes.skip(holes, word, range.firstPlace + index);
        long ahead = Holes.next64(holes, word, place);
        index = (int) Math.min(place - range.firstPlace, end);
        clear = holes == null ? end : Math.min(index + Long.numberOfTrailingZeros(ahead), end);
        return index < end;
    }

    /** Enters the range that holds the next position in use, or ends the scan. Changes nothing if it throws. */
    private boolean seek() {
        try {
            return (boolean) seekHandle.invokeExact(this);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    boolean runSeek() {
        long resume = NOWHERE;
        if (range != null && index < end) {
            Edits.awaitOrTidy(Objects.requireNonNull(queue), slots, index);
            resume = range.positionOf(index);
        } else if (range != null) {
            resume = range.positionOf(end - 1) + 1;
        }
        while (queue != null && resume < stop) {
            State state = queue.loadLinked();
            if (enter(state, resume)) {
                return true;
            }
            if (queue.validate(state)) {
                break;
            }
        }
        stop = NOWHERE;
        range = null;
        holes = null;
        slots = NO_SLOTS;
        index = 0;
        clear = 0;
        end = 0;
        return false;
    }

    /** Enters a range of a state, unless none of its elements lies between {@code resume} and {@link #stop}. */
    private boolean enter(State state, long resume) {
        long seen = state.front.read();
        Holes window = state.front.holes(seen);
        int tail = state.back.tail();
        long place = Holes.skip(window, seen, state.placeFrom(state.front.head(seen), resume));
        if (place >= state.placeInBack(tail)) {
            return false;
        }
        Range next = state.rangeAt(place, tail);
        int first = (int) (place - next.firstPlace);
        int last = next.indexFrom(first, stop);
        if (first == last) {
            return false;
        }
        range = next;
        slots = next.slots;
        word = seen;
        holes = window;
        index = first;
        clear = first;
        end = last;
        return true;
    }
}
