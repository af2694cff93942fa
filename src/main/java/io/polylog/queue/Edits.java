package io.polylog.queue;

import io.polylog.queue.Front.Removal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The changes to a queue's contents that are neither an offer nor a poll. Where one CAS on the front's counter cannot
 * do the job, each seals the state, computes the next from its rope and installs it with one SC, which is its
 * linearization point. All are lock-free, and allocate nothing once they have taken effect.
 */
final class Edits {
    /** A short run is copied together with the slices before it, up to this many elements, to save their overhead. */
    private static final int MERGED_SLICE = 64;

    /** After losing the front's counter this often, a removal seals it. */
    private static final int PATIENCE = 3;

    private Edits() {}

    /** Elements that have left the queue, and the position of the first. */
    record Run(Rope elements, long position) {
        static final Run NONE = new Run(Rope.EMPTY, 0);

        Run drop(long count) {
            Rope rest = elements.drop(count);
            return new Run(rest, position + elements.span - rest.span);
        }
    }

    /** Appends elements, whatever the capacity. The array is not kept. */
    static void append(QueueCore queue, Object[] elements) {
        Rope added = chunked(elements, queue.loadLinked().settings.smallChunk());
        for (int retry = 0; ; Pauses.beforeRetry(retry++)) {
            State state = queue.settled();
            State.Frozen frozen = state.seal();
            long kept = withoutShortEnd(frozen.contents, MERGED_SLICE - added.size);
            Rope moved = frozen.contents.drop(kept);
            Rope end = moved.isEmpty() ? added : Thinning.copyOf(moved.concat(added));
            // The next run may be as long, and should then find room for a bundle.
            frozen.leaveChunkUnless(elements.length <= Bundle.LIMIT ? elements.length : 0);
            if (queue.install(state, frozen.thaw(frozen.contents.take(kept).concat(end), added.size))) {
                moved.markAll(Slots.MOVED);
                return;
            }
        }
    }

    /** Removes up to {@code limit} elements from the head. The caller owns their slots, and must mark them. */
    static Run removeFirst(QueueCore queue, long limit) {
        for (int retry = 0; ; Pauses.beforeRetry(retry++)) {
            State state = queue.settled();
            Object head = state.front.tryPeek();
            if (limit <= 0 || head == null || (Slots.isMark(head) && queue.head(Request.Kind.PEEK) == null)) {
                return Run.NONE;
            }
            state = Slots.isMark(head) ? queue.settled() : state;
            Run removed = retry == 0 ? tryTakeFromFront(state.front, limit) : null;
            if (removed != null) {
                return removed;
            }
            State.Frozen frozen = state.seal();
            removed = new Run(frozen.contents.take(limit), frozen.head());
            if (queue.install(state, frozen.thaw(frozen.contents.drop(limit), 0))) {
                return removed;
            }
        }
    }

    /**
     * Returns unmarked slots from {@link #removeFirst} to the head, whatever the capacity. They keep their positions,
     * so that older scans still find them, unless another run has come back ahead of those.
     */
    static void putBack(QueueCore queue, Run run) {
        for (int retry = 0; ; Pauses.beforeRetry(retry++)) {
            State state = queue.settled();
            State.Frozen frozen = state.seal();
            Rope elements = run.elements;
            long end = run.position + elements.span;
            if (end > frozen.head()) {
                elements = elements.withoutGaps();
                end = QueueCore.reserveBelow(elements.span) + elements.span;
            }
            Rope contents = elements.withGap(frozen.head() - end).concat(frozen.contents);
            if (queue.install(state, frozen.thaw(contents, 0))) {
                return;
            }
        }
    }

    /** Removes the element that was seen in a slot. Returns DONE, DONE_ELSEWHERE or GONE. */
    static Removal remove(QueueCore queue, Range range, int index) {
        Removal removal = range.front.tryRemove(range.firstPlace + index);
        if (removal == Removal.DONE) {
            Slots.mark(range.slots, index, Slots.TAKEN);
        } else if (removal != Removal.GONE) {
            return queue.remove(range.positionOf(index)) ? Removal.DONE_ELSEWHERE : Removal.GONE;
        }
        return removal;
    }

    /** Removes the element that was seen at a position, and tells whether it was still there. */
    static boolean remove(QueueCore queue, long position) {
        for (int retry = 0; ; Pauses.beforeRetry(retry++)) {
            State state = queue.settled();
            Range range = state.rangeOf(position);
            Removal removal = tryRemove(range, position);
            if (removal == Removal.STUCK || (removal == Removal.LOST && retry >= PATIENCE)) {
                // The hole comes with the new front, or two removers could take that from each other for ever.
                State next = state.front.isExhausted() ? state.moved() : state.withoutHoles();
                range = next.rangeOf(position);
                removal = tryRemove(range, position);
                removal = queue.install(state, next) && removal != Removal.STUCK ? removal : Removal.LOST;
            }
            if (range != null && removal == Removal.DONE) {
                Slots.mark(range.slots, range.indexFrom(0, position), Slots.TAKEN);
            }
            if (removal != Removal.LOST) {
                return removal == Removal.DONE;
            }
        }
    }

    /** Decides a slot if it is null, since its offer may yet take effect, ahead of the elements behind it. */
    static void awaitOrTidy(QueueCore queue, Object[] slots, int index) {
        if (Slots.await(slots, index) == null) {
            tidy(queue);
        }
    }

    /** Makes one attempt to install the same contents without holes, or null slots whose producers have stalled. */
    static void tidy(QueueCore queue) {
        State state = queue.settled();
        queue.install(state, state.seal().thaw());
    }

    private static Removal tryRemove(@Nullable Range range, long position) {
        return range == null ? Removal.GONE : range.front.tryRemove(range.firstPlace + range.indexFrom(0, position));
    }

    /** Takes exactly {@code count} elements by one CAS, if the front has them in a row. Otherwise returns null. */
    private static @Nullable Run tryTakeFromFront(Front front, long count) {
        long word = front.read();
        int head = front.head(word);
        if (count > front.end - head || front.holesAhead(word) != 0) {
            return null;
        }
        int to = head + (int) count;
        Back feeder = front.feeder;
        if (feeder != null && (feeder.tail() < to || !feeder.isFilled(head, to))) {
            return null;
        }
        long span = front.positionOf(to - 1) + 1 - front.positionOf(head);
        Run taken = new Run(new Rope.Slice(front.slots, front.offsets, head, count, span), front.positionOf(head));
        return front.isOpen() && front.tryTake(word, (int) count) ? taken : null;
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

    /** Returns the size without the last slices, as far as they hold at most {@code room} elements. */
    private static long withoutShortEnd(Rope contents, long room) {
        long kept = contents.size;
        while (kept > 0 && contents.size - kept + contents.sliceAt(kept - 1).size <= room) {
            kept -= contents.sliceAt(kept - 1).size;
        }
        return kept;
    }
}
