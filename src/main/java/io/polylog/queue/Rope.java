package io.polylog.queue;

import io.polylog.engine.OutOfLine;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sequence of array slots: an AVL tree whose leaves are slices. Operations take O(log size) time, share
 * the arrays and never copy an element.
 *
 * <p>Each element also has an <i>offset</i>, which counts the gaps that removals have left before it. So an element
 * keeps its place in the queue's numbering while others go. A gap between slices belongs to the first, and costs no
 * memory. A slice with gaps inside has a table of offsets.
 */
abstract sealed class Rope {
    @SuppressWarnings("ClassInitializationDeadlock") // Nothing makes a Slice before it has used this field.
    static final Rope EMPTY = new Slice(new Object[0], null, 0, 0, 0);

    // Not final, for the reason given in OutOfLine.
    private static MethodHandle unevenHandle =
            OutOfLine.method(MethodHandles.lookup(), "concatUneven", Rope.class, Rope.class);
    private static MethodHandle partHandle =
            OutOfLine.method(MethodHandles.lookup(), "part", Rope.class, long.class, long.class);

    /** The number of elements. */
    final long size;

    /** The number of offsets: the elements, and the gaps between and after them. */
    final long span;

    final int height;

    private Rope(long size, long span, int height) {
        this.height = height;
        this.size = size;
        this.span = span;
    }

    /** Returns the slots from {@code from} up to {@code to}. */
    static Rope of(Object[] slots, int from, int to) {
        return from == to ? EMPTY : new Slice(slots, null, from, to - from, to - from);
    }

    /** Returns a slot's offset within its array: its entry in the array's table, or without one its index. */
    static long offsetOf(long @Nullable [] offsets, int index) {
        return offsets == null ? index : offsets[index];
    }

    /** Returns the first index of a range whose {@link #offsetOf} is not lower, or else {@code to}. */
    static int search(long @Nullable [] offsets, int from, int to, long offset) {
        if (offsets == null) {
            return (int) Math.max(from, Math.min(offset, to));
        }
        int found = from == to || offset <= offsets[from] ? from : Arrays.binarySearch(offsets, from, to, offset);
        return found >= 0 ? found : ~found;
    }

    final boolean isEmpty() {
        return size == 0;
    }

    /** Returns the first {@code count} elements with the gap after them, or all if there are fewer. */
    final Rope take(long count) {
        return range(0, count);
    }

    /** Returns what {@link #take} leaves. */
    final Rope drop(long count) {
        return range(count, size);
    }

    /** Returns the elements that lie between two indices, with the gap after them. */
    final Rope range(long from, long to) {
        long first = Math.max(from, 0);
        long last = Math.min(to, size);
        if (first >= last || last - first == size) {
            return first >= last ? EMPTY : this;
        }
        try {
            return (Rope) partHandle.invokeExact(this, first, last);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    /** Removes one element, and keeps every other at the same distance from the end. */
    final Rope without(long index) {
        if (index == 0) {
            return drop(1);
        }
        Rope pair = range(index - 1, index + 1);
        Rope kept = pair.take(1);
        return splice(index - 1, index + 1, kept.withGap(pair.span - kept.span));
    }

    /** Lengthens the gap after the last element. An empty rope has none. */
    final Rope withGap(long gap) {
        return gap == 0 || isEmpty() ? this : widened(gap);
    }

    final Rope concat(Rope next) {
        if (isEmpty() || next.isEmpty()) {
            return isEmpty() ? next : this;
        }
        if (Math.abs(height - next.height) <= 1) {
            return new Branch(this, next);
        }
        try {
            return (Rope) unevenHandle.invokeExact(this, next);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    /** Joins the lower rope to the near side of the taller, with a single or double rotation if needed. */
    final Rope concatUneven(Rope next) {
        // The names are those of a taller rope on the left; otherwise everything is mirrored.
        boolean mirrored = next.height > height;
        Branch taller = (Branch) (mirrored ? next : this);
        Rope left = taller.child(mirrored);
        Rope right = (mirrored ? this : taller.right).concat(mirrored ? taller.left : next);
        if (right.height > left.height + 1) {
            Rope inner = ((Branch) right).child(mirrored);
            right = ((Branch) right).child(!mirrored);
            if (inner.height > right.height) {
                right = Branch.of(((Branch) inner).child(!mirrored), right, mirrored);
                inner = ((Branch) inner).child(mirrored);
            }
            left = Branch.of(left, inner, mirrored);
        }
        return Branch.of(left, right, mirrored);
    }

    /** Appends a range of slots, as part of the last slice if they follow it directly. */
    final Rope append(Object[] slots, int from, int to) {
        Slice last = sliceAt(size - 1);
        boolean follows = from < to && last.slots == slots && last.to() == from && last.span == last.size;
        return follows ? splice(size - last.size, size, of(slots, last.from, to)) : concat(of(slots, from, to));
    }

    /** Returns the slice that holds an index, which is empty only if this rope is. Allocates nothing. */
    final Slice sliceAt(long index) {
        Rope node = this;
        for (long rest = index; node instanceof Branch branch; ) {
            boolean toRight = rest >= branch.left.size;
            rest -= toRight ? branch.left.size : 0;
            node = branch.child(toRight);
        }
        return (Slice) node;
    }

    /** Returns how many elements of that slice come before the index. Allocates nothing. */
    final int indexInSlice(long index) {
        long rest = index;
        for (Rope node = this; node instanceof Branch branch; ) {
            boolean toRight = rest >= branch.left.size;
            rest -= toRight ? branch.left.size : 0;
            node = branch.child(toRight);
        }
        return (int) rest;
    }

    /** Reads a slot, and overwrites it with a mark unless that is null. Allocates nothing. */
    final Object getAndMark(long index, @Nullable Object mark) {
        long rest = index;
        Rope node = this;
        while (node instanceof Branch branch) {
            if (rest < branch.left.size) {
                node = branch.left;
            } else {
                rest -= branch.left.size;
                node = branch.right;
            }
        }
        Slice slice = (Slice) node;
        Object element = Objects.requireNonNull(Slots.read(slice.slots, slice.from + (int) rest));
        if (mark != null) {
            Slots.mark(slice.slots, slice.from + (int) rest, mark);
        }
        return element;
    }

    final Object get(long index) {
        return getAndMark(index, null);
    }

    /** Returns the index of the first element whose offset is not lower, or the size. */
    final long indexFrom(long offset) {
        long rest = offset;
        long before = 0;
        Rope node = this;
        while (node instanceof Branch branch) {
            boolean toRight = rest >= branch.left.span;
            rest -= toRight ? branch.left.span : 0;
            before += toRight ? branch.left.size : 0;
            node = branch.child(toRight);
        }
        Slice slice = (Slice) node;
        int index = search(slice.offsets, slice.from, slice.to(), offsetOf(slice.offsets, slice.from) + rest);
        return before + index - slice.from;
    }

    /** Overwrites every slot with a mark. Allocates nothing. */
    abstract void markAll(Object mark);

    /** Replaces a range that is not empty, with the gap after it. */
    abstract Rope splice(long from, long to, Rope replacement);

    /** Returns the same slots at consecutive offsets. Takes time in proportion to the number of slices. */
    abstract Rope withoutGaps();

    abstract Rope part(long from, long to);

    abstract Rope widened(long gap);

    /** Consecutive slots of one array, and the gap after them. */
    static final class Slice extends Rope {
        final Object[] slots;

        /** Rises with the index of the slot, from any base. Null if there is no gap inside. */
        final long @Nullable [] offsets;

        final int from;

        Slice(Object[] slots, long @Nullable [] offsets, int from, long size, long span) {
            super(size, span, 0);
            this.slots = slots;
            this.offsets = offsets;
            this.from = from;
        }

        int to() {
            return from + (int) size;
        }

        @Override
        void markAll(Object mark) {
            Slots.markAll(slots, from, to(), mark);
        }

        @Override
        Rope splice(long first, long last, Rope replacement) {
            return take(first).concat(replacement).concat(drop(last));
        }

        @Override
        Rope withoutGaps() {
            return of(slots, from, to());
        }

        @Override
        Rope part(long first, long last) {
            return new Slice(slots, offsets, from + (int) first, last - first, offsetAt(last) - offsetAt(first));
        }

        @Override
        Rope widened(long gap) {
            return new Slice(slots, offsets, from, size, span + gap);
        }

        /** Returns the offset of an element of this slice, or its span for the index after the last. */
        long offsetAt(long index) {
            return index == size ? span : offsetOf(offsets, from + (int) index) - offsetOf(offsets, from);
        }
    }

    /** Two ropes that are not empty, and whose heights differ by at most one. */
    static final class Branch extends Rope {
        final Rope left;
        final Rope right;

        private Branch(Rope left, Rope right) {
            super(left.size + right.size, left.span + right.span, 1 + Math.max(left.height, right.height));
            this.left = left;
            this.right = right;
        }

        private static Branch of(Rope left, Rope right, boolean mirrored) {
            return new Branch(mirrored ? right : left, mirrored ? left : right);
        }

        private Rope child(boolean toRight) {
            return toRight ? right : left;
        }

        @Override
        void markAll(Object mark) {
            left.markAll(mark);
            right.markAll(mark);
        }

        @Override
        Rope splice(long from, long to, Rope replacement) {
            boolean toRight = from >= left.size;
            long skipped = toRight ? left.size : 0;
            Rope side = child(toRight);
            Rope spliced = side.splice(from - skipped, Math.min(to - skipped, side.size), replacement);
            return (toRight ? left : spliced).concat(toRight ? spliced : right.drop(to - left.size));
        }

        @Override
        Rope withoutGaps() {
            return new Branch(left.withoutGaps(), right.withoutGaps());
        }

        @Override
        Rope part(long from, long to) {
            return left.range(from, to).concat(right.range(from - left.size, to - left.size));
        }

        @Override
        Rope widened(long gap) {
            return new Branch(left, right.widened(gap));
        }
    }
}
