package io.polylog.queue;

import io.polylog.engine.Backoff;
import java.util.Arrays;

/**
 * The changes to a queue that are neither an offer nor a poll. Each seals the state, computes the next from its rope and
 * installs it with one SC, which is its linearization point. All are lock-free, and leave no tombstones.
 */
final class Edits {
    /** A short run of elements is copied together with the slices before it, up to this many, to save their overhead. */
    private static final int MERGED_SLICE = 64;

    private Edits() {}

    /** Appends elements, whatever the capacity. The array is not kept. */
    static void append(QueueCore queue, Object[] elements) {
        Rope added = chunked(elements, queue.loadLinked().settings.smallChunk());
        for (int retry = 0; ; Backoff.pause(retry++)) {
            State state = queue.settled();
            State.Frozen frozen = state.seal();
            Rope kept = withoutShortEnd(frozen.contents, MERGED_SLICE - added.size);
            Rope moved = frozen.contents.drop(kept.size);
            Rope end = moved.isEmpty() ? added : merged(moved, elements);
            if (queue.storeConditional(state, frozen.thaw(kept.concat(end), added.size))) {
                moved.markAll(Slots.MOVED);
                return;
            }
        }
    }

    /** Removes up to {@code limit} elements from the head. The caller owns their slots, and must mark them. */
    static Rope removeFirst(QueueCore queue, long limit) {
        for (int retry = 0; ; Backoff.pause(retry++)) {
            if (limit <= 0 || queue.head(Request.Kind.PEEK, true) == null) {
                return Rope.EMPTY;
            }
            State state = queue.settled();
            State.Frozen frozen = limit < state.middle.size ? state.sealAhead() : state.seal();
            Rope removed = frozen.contents.take(limit);
            if (queue.storeConditional(state, frozen.thaw(frozen.contents.drop(limit), 0))) {
                return removed;
            }
        }
    }

    /** Returns unmarked slots from {@link #removeFirst} to the head, at new positions and whatever the capacity. */
    static void putBack(QueueCore queue, Rope removed) {
        Rope elements = removed.withoutGaps();
        for (int retry = 0; ; Backoff.pause(retry++)) {
            State state = queue.settled();
            State.Frozen frozen = state.seal();
            long end = queue.reserveBelow(elements.span) + elements.span;
            Rope contents = elements.withGap(frozen.head() - end).concat(frozen.contents);
            if (queue.storeConditional(state, frozen.thaw(contents, 0))) {
                return;
            }
        }
    }

    /** Removes the element that a scan saw at a position, and tells whether it was still there. */
    static boolean remove(QueueCore queue, long position) {
        for (int retry = 0; ; Backoff.pause(retry++)) {
            State state = queue.settled();
            Front front = state.front;
            long cursor = front.cursor();
            if (cursor < front.end && position <= front.origin + cursor) {
                // At or before the head, where a poll's CAS does the job.
                if (position < front.origin + cursor) {
                    return false;
                }
                if (front.tryTake(cursor)) {
                    return true;
                }
                continue;
            }
            boolean sparesBack = state.middle.size > 1 && position < state.backPosition();
            State.Frozen frozen = sparesBack ? state.sealAhead() : state.seal();
            Rope contents = frozen.contents;
            long index = contents.countBefore(position - frozen.head());
            boolean present = index < contents.countBefore(position - frozen.head() + 1);
            if (queue.storeConditional(state, frozen.thaw(present ? contents.without(index) : contents, 0))) {
                if (present) {
                    contents.getAndMark(index, Slots.TAKEN);
                }
                return present;
            }
        }
    }

    /** Copies into chunks of the usual size, so that polls give the memory back piece by piece. */
    private static Rope chunked(Object[] elements, int chunk) {
        Rope rope = Rope.EMPTY;
        while (rope.size < elements.length) {
            int from = (int) rope.size;
            int length = Math.min(chunk, elements.length - from);
            rope = rope.concat(Rope.of(Arrays.copyOfRange(elements, from, from + length, Object[].class), 0, length));
        }
        return rope;
    }

    /** Leaves off the last slices, as far as they hold at most {@code room} elements and no gap. */
    private static Rope withoutShortEnd(Rope contents, long room) {
        Rope kept = contents;
        while (!kept.isEmpty()) {
            Rope last = kept.last();
            if (last.span != last.size || contents.size - kept.size + last.size > room) {
                break;
            }
            kept = kept.take(kept.size - last.size);
        }
        return kept;
    }

    private static Rope merged(Rope first, Object[] rest) {
        int count = (int) first.size;
        Object[] slots = new Object[count + rest.length];
        Arrays.setAll(slots, index -> index < count ? first.get(index) : rest[index - count]);
        return Rope.of(slots, 0, slots.length);
    }
}
