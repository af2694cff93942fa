package io.polylog.queue;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A queue's iterator. It walks one slice at a time, and finds the next by position in whatever state is then current. So
 * it writes nothing, pins one chunk however old it gets, and returns each element that stays exactly once.
 */
final class Scan<E> implements Iterator<E> {
    private static final Object[] NO_SLOTS = {};

    /** Below every position, and far enough from overflow. */
    private static final long NOWHERE = Long.MIN_VALUE / 2;

    private final QueueCore queue;

    /** The slice being walked; {@code index} is the next slot to read, and has the given position. */
    private Object[] slots = NO_SLOTS;

    private int index;
    private int end;
    private long position = NOWHERE;

    /** The element before {@code position}, if {@link #hasNext} has promised it. */
    private @Nullable Object promised;

    private long lastReturned = NOWHERE;
    private boolean finished;

    Scan(QueueCore queue) {
        this.queue = queue;
    }

    @Override
    public boolean hasNext() {
        if (promised == null && !finished) {
            promised = advance();
            finished = promised == null;
        }
        return !finished;
    }

    @Override
    @SuppressWarnings("unchecked")
    public E next() {
        Object element = hasNext() ? promised : null;
        if (element == null) {
            throw new NoSuchElementException();
        }
        promised = null;
        lastReturned = position - 1;
        return (E) element;
    }

    @Override
    public void remove() {
        tryRemove();
    }

    /** Removes the element last returned, and tells whether it was still in the queue. */
    boolean tryRemove() {
        if (lastReturned == NOWHERE) {
            throw new IllegalStateException("no call to next() since the last remove()");
        }
        boolean removed = Edits.remove(queue, lastReturned);
        lastReturned = NOWHERE;
        return removed;
    }

    /** Returns the next element, or null if at some instant there was none. */
    private @Nullable Object advance() {
        State searched = null;
        while (true) {
            Object found = index < end ? Slots.read(slots, index) : Slots.SEAL;
            if (found == Slots.SEAL || found == Slots.MOVED) {
                State state = queue.loadLinked();
                if (state == searched) {
                    return null;
                }
                seek(state);
                searched = state;
            } else if (found == null) {
                return null;
            } else {
                index++;
                position++;
                searched = null;
                if (found != Slots.TAKEN) {
                    return found;
                }
            }
        }
    }

    /** Enters the slice of a state that holds the first element at or after {@code position}. */
    private void seek(State state) {
        Front front = state.front;
        if (enter(front.slots, front.head(), front.end, front.origin) || state.isJoined()) {
            return;
        }
        long backPosition = state.backPosition();
        Rope rest = state.middle.drop(state.middle.countBefore(position - (backPosition - state.middle.span)));
        if (rest.isEmpty()) {
            enter(state.back.slots, state.back.start, state.back.slots.length, state.back.origin);
        } else {
            Rope.Slice slice = rest.first();
            enter(slice.slots, slice.from, slice.to(), backPosition - rest.span - slice.from);
        }
    }

    /** Enters a range of slots, unless none of them is at or after {@code position}. */
    private boolean enter(Object[] range, int from, int to, long origin) {
        long first = Math.max(from, position - origin);
        if (first >= to) {
            end = 0;
            return false;
        }
        slots = range;
        index = (int) first;
        end = to;
        position = origin + first;
        return true;
    }
}
