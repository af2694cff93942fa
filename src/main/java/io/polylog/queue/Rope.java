package io.polylog.queue;

import java.util.Objects;

/**
 * An immutable sequence of array slots: an AVL tree whose leaves are slices. Operations take O(log size) time, share the
 * arrays and never copy an element.
 *
 * <p>Each element also has an <i>offset</i>, which counts the gaps that removals have left before it. A gap belongs to
 * the slice before it, and costs no memory. So an element keeps its place in the queue's numbering while others go.
 */
abstract sealed class Rope {
    @SuppressWarnings("ClassInitializationDeadlock") // Nothing makes a Slice before it has used this field.
    static final Rope EMPTY = new Slice(new Object[0], 0, 0, 0);

    /** The number of elements. */
    final long size;

    /** The number of offsets: the elements, and the gaps between and after them. */
    final long span;

    private Rope(long size, long span) {
        this.size = size;
        this.span = span;
    }

    /** Returns the slots from {@code from} up to {@code to}. */
    static Rope of(Object[] slots, int from, int to) {
        return from == to ? EMPTY : new Slice(slots, from, to - from, to - from);
    }

    final boolean isEmpty() {
        return size == 0;
    }

    /** Returns the first {@code count} elements with the gap after them, or all if there are fewer. */
    final Rope take(long count) {
        return count <= 0 ? EMPTY : count >= size ? this : prefix(count);
    }

    /** Returns what {@link #take} leaves. */
    final Rope drop(long count) {
        return count <= 0 ? this : count >= size ? EMPTY : suffix(count);
    }

    /** Removes one element, and keeps every other at the same distance from the end. */
    final Rope without(long index) {
        Rope before = take(index);
        Rope after = drop(index + 1);
        return before.withGap(span - before.span - after.span).concat(after);
    }

    /** Lengthens the gap after the last element. An empty rope has none. */
    final Rope withGap(long gap) {
        return gap == 0 || isEmpty() ? this : widened(gap);
    }

    final Rope concat(Rope next) {
        if (isEmpty() || next.isEmpty()) {
            return isEmpty() ? next : this;
        }
        if (this instanceof Branch taller && height() > next.height() + 1) {
            return Branch.balanced(taller.left, taller.right.concat(next));
        }
        if (next instanceof Branch taller && next.height() > height() + 1) {
            return Branch.balanced(concat(taller.left), taller.right);
        }
        return new Branch(this, next);
    }

    /** Returns the same slots at consecutive offsets. Takes time in proportion to the number of slices. */
    abstract Rope withoutGaps();

    /** Returns the first slice, which is empty only if this rope is. */
    abstract Slice first();

    abstract Slice last();

    /** Reads a slot. Allocates nothing. */
    abstract Object get(long index);

    /** Reads a slot and overwrites it with a mark. Allocates nothing. */
    abstract Object getAndMark(long index, Object mark);

    /** Overwrites every slot with a mark. */
    abstract void markAll(Object mark);

    /** Returns how many elements have a lower offset. */
    abstract long countBefore(long offset);

    abstract int height();

    abstract Rope prefix(long count);

    abstract Rope suffix(long count);

    abstract Rope widened(long gap);

    /** Consecutive slots of one array, and the gap after them. */
    static final class Slice extends Rope {
        final Object[] slots;
        final int from;

        private Slice(Object[] slots, int from, long size, long span) {
            super(size, span);
            this.slots = slots;
            this.from = from;
        }

        int to() {
            return from + (int) size;
        }

        @Override
        Rope withoutGaps() {
            return of(slots, from, to());
        }

        @Override
        Slice first() {
            return this;
        }

        @Override
        Slice last() {
            return this;
        }

        @Override
        Object get(long index) {
            return Objects.requireNonNull(Slots.read(slots, from + (int) index));
        }

        @Override
        Object getAndMark(long index, Object mark) {
            Object element = get(index);
            Slots.mark(slots, from + (int) index, mark);
            return element;
        }

        @Override
        void markAll(Object mark) {
            for (int index = from; index < to(); index++) {
                Slots.mark(slots, index, mark);
            }
        }

        @Override
        long countBefore(long offset) {
            return Math.max(0, Math.min(offset, size));
        }

        @Override
        int height() {
            return 0;
        }

        @Override
        Rope prefix(long count) {
            return new Slice(slots, from, count, count);
        }

        @Override
        Rope suffix(long count) {
            return new Slice(slots, from + (int) count, size - count, span - count);
        }

        @Override
        Rope widened(long gap) {
            return new Slice(slots, from, size, span + gap);
        }
    }

    /** Two ropes that are not empty, and whose heights differ by at most one. */
    private static final class Branch extends Rope {
        private final Rope left;
        private final Rope right;
        private final int height;

        Branch(Rope left, Rope right) {
            super(left.size + right.size, left.span + right.span);
            this.left = left;
            this.right = right;
            this.height = 1 + Math.max(left.height(), right.height());
        }

        /** Joins two ropes whose heights differ by at most two, with a single or double rotation if needed. */
        static Branch balanced(Rope left, Rope right) {
            if (left instanceof Branch high && high.height > right.height() + 1) {
                return high.right instanceof Branch inner && inner.height > high.left.height()
                        ? new Branch(new Branch(high.left, inner.left), new Branch(inner.right, right))
                        : new Branch(high.left, new Branch(high.right, right));
            }
            if (right instanceof Branch high && high.height > left.height() + 1) {
                return high.left instanceof Branch inner && inner.height > high.right.height()
                        ? new Branch(new Branch(left, inner.left), new Branch(inner.right, high.right))
                        : new Branch(new Branch(left, high.left), high.right);
            }
            return new Branch(left, right);
        }

        @Override
        Rope withoutGaps() {
            return new Branch(left.withoutGaps(), right.withoutGaps());
        }

        @Override
        Slice first() {
            return left.first();
        }

        @Override
        Slice last() {
            return right.last();
        }

        @Override
        Object get(long index) {
            return index < left.size ? left.get(index) : right.get(index - left.size);
        }

        @Override
        Object getAndMark(long index, Object mark) {
            return index < left.size ? left.getAndMark(index, mark) : right.getAndMark(index - left.size, mark);
        }

        @Override
        void markAll(Object mark) {
            left.markAll(mark);
            right.markAll(mark);
        }

        @Override
        long countBefore(long offset) {
            return offset < left.span ? left.countBefore(offset) : left.size + right.countBefore(offset - left.span);
        }

        @Override
        int height() {
            return height;
        }

        @Override
        Rope prefix(long count) {
            return left.take(count).concat(right.take(count - left.size));
        }

        @Override
        Rope suffix(long count) {
            return left.drop(count).concat(right.drop(count - left.size));
        }

        @Override
        Rope widened(long gap) {
            return new Branch(left, right.widened(gap));
        }
    }
}
