package io.polylog.queue;

import io.polylog.engine.Padded;
import org.jspecify.annotations.Nullable;

/**
 * The immutable value of a queue's root.
 *
 * <pre>
 *     front                 middle                 back
 *   | x | x | a | b |   (c d e) (f) (g h)   | i | j |   |   |
 *             ^cursor
 *
 *   joined:   | x | x | a | b |   |   |     a short queue: the front runs into the back, and the middle is empty
 * </pre>
 *
 * <p>Each element has a <i>position</i>, which grows from head to tail, stays with it and is never used again. The front is
 * never joined with a large chunk, which an empty queue would then keep.
 */
final class State extends Padded {
    final Settings settings;
    final Front front;
    final Rope middle;
    final Back back;

    /** The latest block of seated operations that the root applied, or null before the first. */
    final @Nullable Block absorbed;

    private State(Settings settings, Front front, Rope middle, Back back, @Nullable Block absorbed) {
        this.settings = settings;
        this.front = front;
        this.middle = middle;
        this.back = back;
        this.absorbed = absorbed;
    }

    static State empty(Settings settings) {
        return of(settings, Rope.EMPTY, new Back(settings, new Object[settings.firstChunk()], 0, 0, 0), null);
    }

    /** Returns a state in which the elements of {@code ahead} come directly before the back. */
    private static State of(Settings settings, Rope ahead, Back back, @Nullable Block absorbed) {
        if (ahead.isEmpty()) {
            Front joined = new Front(settings, back.slots, back.start, back.slots.length, back.origin);
            return new State(settings, joined, Rope.EMPTY, back, absorbed);
        }
        Rope.Slice first = ahead.first();
        long position = back.origin + back.start - ahead.span;
        Front front = new Front(settings, first.slots, first.from, first.to(), position - first.from);
        return new State(settings, front, ahead.drop(first.size), back, absorbed);
    }

    boolean isJoined() {
        return front.slots == back.slots && front.end > back.start;
    }

    /** Returns the position of the back's first slot, before which the middle ends. */
    long backPosition() {
        return back.origin + back.start;
    }

    /** Returns the number of elements between an index of the front and one of the back. */
    long count(int head, int tail) {
        return isJoined() ? tail - head : front.end - head + middle.size + tail - back.start;
    }

    /**
     * Returns the state that gets a stuck end moving again, or this one if neither is stuck. A full back or an exhausted
     * front cannot change, so it is replaced without a seal, and the other end goes on undisturbed.
     */
    State moved() {
        // In this order: a joined front is exhausted only if its back is full, and a back may be full of its seal.
        long cursor = front.cursor();
        boolean full = back.isFull();
        boolean wouldJoinLargeChunk = cursor == front.end && !full && middle.isEmpty() && settings.isLarge(back.slots);
        if (cursor > front.end || !back.isOpen() || wouldJoinLargeChunk) {
            Frozen frozen = seal();
            return frozen.thaw(frozen.contents, 0);
        }
        int length = back.slots.length;
        Rope nextMiddle = full && !isJoined() ? middle.concat(Rope.of(back.slots, back.start, length)) : middle;
        Back nextBack = full ? newChunk(back.origin + length, count((int) cursor, length)) : back;
        if (cursor == front.end) {
            return of(settings, nextMiddle, nextBack, absorbed);
        }
        return full ? new State(settings, front, nextMiddle, nextBack, absorbed) : this;
    }

    /** Freezes all the contents. Whoever meets a seal can finish the transition, so this blocks nobody. */
    Frozen seal() {
        int end = back.seal();
        Rope contents = isJoined()
                ? Rope.of(back.slots, front.seal(), end)
                : sealAhead().contents.concat(Rope.of(back.slots, back.start, end));
        return new Frozen(contents, back.origin + end, true);
    }

    /** Freezes only what is ahead of the back, so that producers go on. For an edit that leaves some of the middle. */
    Frozen sealAhead() {
        long gap = backPosition() - middle.span - (front.origin + front.end);
        Rope ahead = Rope.of(front.slots, front.seal(), front.end).withGap(gap).concat(middle);
        return new Frozen(ahead, backPosition(), false);
    }

    private Back newChunk(long position, long ahead) {
        return new Back(settings, new Object[settings.chunkAfter(back.slots.length, ahead)], 0, position, ahead);
    }

    /** Sealed elements of this state. They are the queue's only while the state is current, which an SC proves. */
    final class Frozen {
        final Rope contents;

        /** The position after the contents. */
        final long tail;

        private final boolean includesBack;

        private Frozen(Rope contents, long tail, boolean includesBack) {
            this.contents = contents;
            this.tail = tail;
            this.includesBack = includesBack;
        }

        /** Returns the position of the first element, or {@link #tail} if there is none. */
        long head() {
            return tail - contents.span;
        }

        /** Returns the next state, with other contents that end {@code appended} positions later. */
        State thaw(Rope nextContents, long appended) {
            return thaw(nextContents, appended, absorbed);
        }

        State thaw(Rope nextContents, long appended, @Nullable Block nextAbsorbed) {
            Back nextBack = includesBack ? backAfterSeal(tail + appended, nextContents.size) : back;
            return of(settings, nextContents, nextBack, nextAbsorbed);
        }

        private Back backAfterSeal(long position, long ahead) {
            int afterSeal = (int) (tail - back.origin) + 1;
            boolean oversized = settings.isLarge(back.slots) && ahead < settings.smallChunk();
            return afterSeal < back.slots.length && !oversized
                    ? new Back(settings, back.slots, afterSeal, position, ahead)
                    : newChunk(position, ahead);
        }
    }
}
