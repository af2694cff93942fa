package io.polylog.queue;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The value of a queue's root, whose ends, middle and settings never change.
 *
 * <pre>
 *     front                 middle                 back
 *   | x | x | a | b |   (c d e) (f) (g h)   | i | j |   |   |
 *             ^head                                   ^tail
 *
 *   joined:   | x | x | a | b |   |   |     a short queue: the front runs into the back, and the middle is empty
 * </pre>
 *
 * <p>Each element has a <i>position</i>, which grows from head to tail, stays with it and is never used again. Every
 * slot of the middle is filled. Those of the ends may be null while their producers are on the way. Ahead of the head,
 * a slot is void or abandoned only if its back is sealed, so an {@linkplain #isOpen open} state has none.
 */
final class State {
    final Settings settings;
    final Front front;
    final Rope middle;
    final Back back;

    /** The latest block of seated operations that the root applied, or null before the first. */
    final @Nullable Block absorbed;

    /** Slots of the previous state whose elements this one has copies of, until they are marked. */
    private @Nullable Rope copied;

    private State(Settings settings, Front front, Rope middle, Back back, @Nullable Block absorbed) {
        this.settings = settings;
        this.front = front;
        this.middle = middle;
        this.back = back;
        this.absorbed = absorbed;
    }

    static State empty(Settings settings) {
        return of(settings, Rope.EMPTY, Back.of(settings, new Object[settings.firstChunk()], 0, 0, 0), null);
    }

    /** Returns a state in which the elements of {@code ahead} come directly before the back. */
    private static State of(Settings settings, Rope ahead, Back back, @Nullable Block absorbed) {
        if (ahead.isEmpty()) {
            return new State(settings, Front.joining(back), Rope.EMPTY, back, absorbed);
        }
        Rope.Slice first = ahead.sliceAt(0);
        Front front = Front.of(first, back.origin + back.start - ahead.span);
        return new State(settings, front, ahead.drop(first.size), back, absorbed);
    }

    boolean isJoined() {
        return front.feeder == back;
    }

    boolean isOpen() {
        return front.isOpen() && areBacksOpen();
    }

    /** Returns the position of the back's first slot, before which the middle ends. */
    long backPosition() {
        return back.origin + back.start;
    }

    /** Returns the {@linkplain Front place} of a slot of the back. */
    long placeInBack(long index) {
        return isJoined() ? index : front.end + middle.size + index - back.start;
    }

    /** Returns the elements between a word of the front and an index of the back; below 0 if polls have run ahead. */
    long count(long word, int tail) {
        return placeInBack(tail) - front.head(word) - front.holesAhead(word);
    }

    /**
     * Tells whether, at some instant during the call, there were that many elements before {@code tail} without
     * counting any offer that may yet fail. The word is one that was read before the call.
     */
    boolean holdsAtLeast(long count, long word, int tail) {
        int head = front.head(word);
        boolean joined = isJoined();
        boolean frontFilled = joined || front.feeder == null || front.feeder.isFilled(head, front.end);
        // The word is read again, since a slot that the head has passed by now counts as filled even if it is void.
        return frontFilled && back.isFilled(joined ? head : back.start, tail) && count(front.read(), tail) >= count;
    }

    /** Returns the first place from the head on whose position is not lower. It may lie beyond the tail. */
    long placeFrom(int head, long position) {
        if (position >= backPosition()) {
            return Math.max(head, placeInBack(position - back.origin));
        }
        long offset = position - (backPosition() - middle.span);
        return offset >= 0 ? front.end + middle.indexFrom(offset) : front.indexFrom(head, position);
    }

    /** Returns the range around a place that lies between the head and an index of the back. */
    Range rangeAt(long place, int tail) {
        // One allocation after all the cases, which the JIT can then do without.
        Object[] slots = back.slots;
        long[] offsets = null;
        long origin = back.origin;
        long firstPlace = placeInBack(0);
        int end = tail;
        if (!isJoined() && place < front.end) {
            slots = front.slots;
            offsets = front.offsets;
            origin = front.origin;
            firstPlace = 0;
            end = front.end;
        } else if (!isJoined() && place < front.end + middle.size) {
            Rope node = middle;
            origin = backPosition() - middle.span;
            firstPlace = front.end;
            while (node instanceof Rope.Branch branch) {
                node = branch.left;
                if (place >= firstPlace + node.size) {
                    origin += node.span;
                    firstPlace += node.size;
                    node = branch.right;
                }
            }
            Rope.Slice slice = (Rope.Slice) node;
            slots = slice.slots;
            offsets = slice.offsets;
            origin -= Rope.offsetOf(offsets, slice.from);
            firstPlace -= slice.from;
            end = slice.to();
        }
        return new Range(front, firstPlace, slots, end, origin, offsets);
    }

    /** Returns the range in which a slot ahead of the head has the given position, or null if none has. */
    @Nullable
    Range rangeOf(long position) {
        long place = placeFrom(front.head(front.read()), position);
        int tail = back.tail();
        Range range = place < placeInBack(tail) ? rangeAt(place, tail) : null;
        return range != null && range.positionOf((int) (place - range.firstPlace)) == position ? range : null;
    }

    /**
     * Returns the state that gets a stuck end moving again, or this one if neither is stuck. A full back or an
     * exhausted front cannot change, so it is replaced without a seal, and the other end goes on undisturbed.
     */
    State moved() {
        long word = front.read();
        int head = front.head(word);
        int length = back.slots.length;
        boolean exhausted = head == front.end;
        boolean full = back.tail() == length;
        boolean joined = isJoined();
        if (!areBacksOpen() || (joined ? exhausted && !full : full && !back.isFilled(back.start, length))) {
            return seal().thaw();
        }
        boolean sameFront = !exhausted && front.isOpen();
        if (sameFront && !full) {
            return this;
        }
        Rope nextMiddle = full && !joined ? middle.concat(Rope.of(back.slots, back.start, length)) : middle;
        Back nextBack = full ? newChunk(settings, back.origin + length, count(word, length)) : back;
        if (sameFront) {
            return new State(settings, front, nextMiddle, nextBack, absorbed);
        }
        if (!exhausted && front.read() != word) {
            // The seal came after the first read. It stays, so this recurs only once.
            return moved();
        }
        State next = exhausted
                ? of(settings, nextMiddle, nextBack, absorbed)
                : new State(settings, front.from(head), nextMiddle, nextBack, absorbed);
        if (front.holesAhead(word) > 0) {
            long place = front.windowAhead(word) - head + next.front.head(next.front.read());
            next.front.inherit(place, front.lastHoles(word));
        }
        return next;
    }

    /**
     * Returns the same contents with a fresh front, whose window is yet to be chosen. Leaves the producers alone unless
     * the holes reach beyond the middle.
     */
    State withoutHoles() {
        long word = front.seal();
        int head = front.head(word);
        BitSet holes = front.lastHoles(word);
        long window = front.windowAhead(word) - front.end;
        if (head == front.end || !(holes.isEmpty() || (window >= 0 && window + holes.length() <= middle.size))) {
            return seal().thaw();
        }
        Thinning thinning = Thinning.of(middle, window, holes);
        return new State(settings, front.from(head), thinning.result(), back, absorbed).having(thinning.copied());
    }

    /**
     * Lets go of the elements in the slots that this state has replaced; call it only once the state is installed. The
     * field is plain: any thread may do this, any number of times, and one that reads null leaves it to another.
     */
    void markCopied() {
        Rope old = copied;
        if (old != null) {
            old.markAll(Slots.MOVED);
            copied = null;
        }
    }

    /** Freezes all the contents, without their holes. Whoever meets a seal can finish the transition. */
    Frozen seal() {
        long word = front.seal();
        back.seal();
        int head = front.head(word);
        int tail = back.tail();
        boolean joined = isJoined();
        int from = joined ? Math.min(head, tail) : back.start;
        BitSet backVoids = back.settle(from, tail);
        BitSet frontVoids = null;
        if (!joined && front.feeder != null) {
            front.feeder.seal();
            frontVoids = front.feeder.settle(head, front.end);
        }
        Rope contents = joined ? Rope.of(back.slots, from, tail) : ahead(head).append(back.slots, from, tail);
        Rope replaced = Rope.EMPTY;
        if (front.holes(word) != null) {
            Thinning thinning = Thinning.of(contents, front.windowAhead(word) - head, front.lastHoles(word));
            contents = thinning.result();
            replaced = thinning.copied();
        }
        long end = back.origin + tail;
        contents = without(without(contents, backVoids, back.origin - end), frontVoids, front.origin - end);
        // Polls that ran ahead of the tail may still make their slots void.
        return new Frozen(contents, end, joined ? Math.max(head, tail) : tail, replaced);
    }

    private State having(Rope old) {
        copied = old.isEmpty() ? null : old;
        return this;
    }

    private boolean areBacksOpen() {
        return back.isOpen() && (front.feeder == null || isJoined() || front.feeder.isOpen());
    }

    /** Returns the rest of a front that is not joined, and the middle. */
    private Rope ahead(int head) {
        if (head == front.end) {
            return middle;
        }
        long span = backPosition() - middle.span - front.positionOf(head);
        return new Rope.Slice(front.slots, front.offsets, head, front.end - head, span).concat(middle);
    }

    /** Cuts out void slots, of an array whose slot 0 would be at {@code origin} from the end of the contents. */
    private static Rope without(Rope contents, @Nullable BitSet voids, long origin) {
        if (voids == null) {
            return contents;
        }
        Rope rest = contents;
        for (int slot = voids.nextSetBit(0); slot >= 0; slot = voids.nextSetBit(slot + 1)) {
            rest = rest.without(rest.indexFrom(rest.span + origin + slot));
        }
        return rest;
    }

    private Back newChunk(Settings next, long position, long ahead) {
        int length = settings.chunkAfter(back.slots.length, ahead, back.rivals());
        return Back.of(next, new Object[length], 0, position, ahead);
    }

    /** The sealed elements of this state. They are the queue's only while the state is current, which an SC proves. */
    final class Frozen {
        final Rope contents;

        /** The position after the contents. */
        final long tail;

        private final Rope copied;

        /** The slot at which the next back begins. No thread can write it, or a later one, any more. */
        private int unused;

        private Frozen(Rope contents, long tail, int unused, Rope copied) {
            this.contents = contents;
            this.tail = tail;
            this.unused = unused;
            this.copied = copied;
        }

        /** Returns the position of the first element, or {@link #tail} if there is none. */
        long head() {
            return tail - contents.span;
        }

        /** Gives the next state a new chunk, unless this one has that many slots left. */
        void leaveChunkUnless(int slots) {
            unused = back.slots.length - unused < slots ? back.slots.length : unused;
        }

        /** Returns the next state, with the same contents. */
        State thaw() {
            return thaw(contents, 0);
        }

        /** Returns the next state, with other contents that end {@code appended} positions later. */
        State thaw(Rope nextContents, long appended) {
            return thaw(nextContents, appended, settings, absorbed);
        }

        State thaw(Rope nextContents, long appended, Settings next, @Nullable Block nextAbsorbed) {
            Back nextBack = unused < back.slots.length
                    ? Back.of(next, back.slots, unused, tail + appended, nextContents.size)
                    : newChunk(next, tail + appended, nextContents.size);
            return of(next, nextContents, nextBack, nextAbsorbed).having(copied);
        }
    }
}
