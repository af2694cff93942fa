package io.polylog.queue;

import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The consumers' end: a range of slots. A front leaves the root only once it is exhausted or sealed, so a ticket for
 * one of its slots is the head of the queue, however old the state that led there.
 *
 * <p>A slot's <i>place</i> is its index here, counted on through the middle and the back. One CAS on the counter can
 * turn a place into a {@linkplain Holes hole}, anywhere in the queue, and so remove its element. Tickets pass over
 * holes, so one read of the counter's word tells a poll its slot, and {@code size} how many elements have left.
 *
 * <pre>
 *   place    0   1   2   3   4   5   6
 *          | x | a | x | x | b | x | c |      holes at 2, 3 and 5; the next ticket is 1
 *   ticket   0   1           2       3
 * </pre>
 */
final class Front extends End {
    private static final VarHandle HOLES = Fields.handle(MethodHandles.lookup(), "holes", Holes.class);

    /** How an attempt to remove an element ended. */
    enum Removal {
        DONE,
        /** Done, but not where the caller saw the element. */
        DONE_ELSEWHERE,
        GONE,
        LOST,
        /** It needs another window, or another front. */
        STUCK
    }

    /** The end of the range. */
    final int end;

    /** The back that fills the range, if any of its slots may still be null. */
    final @Nullable Back feeder;

    /** With {@link #offsets}, gives the slots their positions: see {@link Rope#offsetOf}. */
    final long origin;

    final long @Nullable [] offsets;

    /** Null until the first removal from the middle chooses a window; never changed afterwards. */
    private volatile @Nullable Holes holes;

    private Front(
            Object[] slots, Counter counter, int end, @Nullable Back feeder, long origin, long @Nullable [] offsets) {
        super(slots, counter);
        this.end = end;
        this.feeder = feeder;
        this.origin = origin;
        this.offsets = offsets;
    }

    /** Returns a front that runs into a back. */
    static Front joining(Back back) {
        Counter counter = Counter.at(back.slots, back.start);
        return new Front(back.slots, counter, back.slots.length, back, back.origin, null);
    }

    /** Returns a front for a slice whose first element has the given position. */
    static Front of(Rope.Slice slice, long position) {
        Counter counter = Counter.at(slice.slots, slice.from);
        long origin = position - Rope.offsetOf(slice.offsets, slice.from);
        return new Front(slice.slots, counter, slice.to(), null, origin, slice.offsets);
    }

    /** Returns a front for the rest of the range, with no holes. */
    Front from(int head) {
        Counter fresh = Counter.at(slots, head);
        return new Front(slots, fresh, end, feeder, origin, offsets);
    }

    /** Gives a front that is not yet published the holes of its predecessor, as bits from a place on. */
    void inherit(long place, BitSet inherited) {
        holes = new Holes(place, inherited);
        long word = counter.get();
        counter.compareAndSet(word, Holes.counted(word, inherited.cardinality()));
    }

    /** Makes one attempt to poll. Returns the head, null for an empty queue, or a mark if the attempt failed. */
    @Nullable
    Object tryPoll(boolean insist) {
        long seen = counter.get();
        int index = placeOfTicket(seen);
        if (index >= end) {
            return Slots.VOID;
        }
        Object element = Slots.read(slots, index);
        if (element == null) {
            Back back = Objects.requireNonNull(feeder);
            if (back.endsBy(index) && isOpen()) {
                return null;
            }
            if (!insist) {
                back.noteRival();
                Pauses.fallBehind();
                return Slots.VOID;
            }
        }
        // Linearization point, unless the element's offer takes its own ticket later: then just after that.
        long word = counter.takeTicket();
        if (!isOpen() && Holes.ticket(word) >= Holes.ticket(seal())) {
            return Slots.VOID;
        }
        if (word != seen) {
            index = placeOfTicket(word);
            if (index >= end) {
                return Slots.VOID;
            }
            element = Slots.read(slots, index);
        }
        if (element == null || element == Slots.VOID) {
            return takeLate(index);
        }
        Slots.mark(slots, index, Slots.TAKEN);
        if (word != seen) {
            Pauses.stepAside();
        }
        return element;
    }

    /** Makes one attempt to peek, with the results of {@link #tryPoll}. */
    @Nullable
    Object tryPeek() {
        int index = placeOfTicket(counter.get());
        if (index >= end) {
            return Slots.VOID;
        }
        // An element was the head when the counter was read, or else when it arrived.
        Object head = Slots.read(slots, index);
        boolean known = head != null || Objects.requireNonNull(feeder).endsBy(index);
        return known && isOpen() ? head : Slots.VOID;
    }

    /** Makes one attempt to remove the element at a place, whose slot is filled. The caller then marks that slot. */
    Removal tryRemove(long place) {
        long word = counter.get();
        int head = placeOfTicket(word);
        if (head >= end || !isOpen()) {
            return Removal.STUCK;
        }
        if (place <= head) {
            return place < head ? Removal.GONE : tryTake(word, 1) ? Removal.DONE : Removal.LOST;
        }
        Holes window = holes;
        if (window == null) {
            long first = place < head + Holes.WINDOW / 2 ? head : place;
            window = Fields.installIfNull(HOLES, this, new Holes(first, new BitSet(0)));
        }
        if (!window.covers(place) || window.contains(word, place)) {
            return window.covers(place) ? Removal.GONE : Removal.STUCK;
        }
        // The CAS is the linearization point.
        boolean done = counter.compareAndSet(word, window.with(word, place))
                && (isOpen() || Holes.count(word) < Holes.count(seal()));
        return done ? Removal.DONE : Removal.LOST;
    }

    /** Takes the next tickets, whose slots are filled, unless the counter has left {@code word} or is sealed. */
    boolean tryTake(long word, int count) {
        // The CAS is the linearization point.
        return counter.compareAndSet(word, word + count) && (isOpen() || Holes.ticket(word) < Holes.ticket(seal()));
    }

    /** Returns the index of the head, or {@link #end} if the front is exhausted. */
    int head(long word) {
        return Math.min(placeOfTicket(word), end);
    }

    boolean isExhausted() {
        return head(read()) == end;
    }

    /** Returns the window, or null if the word counts no hole. */
    @Nullable
    Holes holes(long word) {
        return Holes.count(word) == 0 ? null : holes;
    }

    /** Returns the number of holes that the head has not passed. */
    int holesAhead(long word) {
        Holes window = holes(word);
        return window == null ? 0 : window.countFrom(word, head(word));
    }

    /** Returns the first place that is before neither the window nor the head. */
    long windowAhead(long word) {
        Holes window = holes(word);
        return Math.max(window == null ? 0 : window.first, head(word));
    }

    /** Returns the holes of a sealed or exhausted front, as bits from {@link #windowAhead} on. */
    BitSet lastHoles(long word) {
        Holes window = holes(word);
        return window == null ? new BitSet(0) : window.from(word, windowAhead(word));
    }

    long positionOf(int index) {
        return origin + Rope.offsetOf(offsets, index);
    }

    /** Returns the first index from {@code head} on whose position is not lower, or {@link #end}. */
    int indexFrom(int head, long position) {
        return Rope.search(offsets, head, end, position - origin);
    }

    /** Finishes a poll whose slot was not filled in time. */
    private @Nullable Object takeLate(int index) {
        Back back = Objects.requireNonNull(feeder);
        Object element = back.endsBy(index) ? null : Slots.await(slots, index);
        if (element == null) {
            element = back.settle(index);
        }
        if (element == Slots.VOID) {
            // If so, polls hold the tickets of all the slots that producers do: the queue is empty.
            return back.endsBy(index + 1) ? null : Slots.VOID;
        }
        Slots.mark(slots, index, Slots.TAKEN);
        return element;
    }

    private int placeOfTicket(long word) {
        return word == Holes.ticket(word)
                ? (int) word
                : Objects.requireNonNull(holes).placeOfTicket(word);
    }
}
