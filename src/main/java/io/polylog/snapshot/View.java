package io.polylog.snapshot;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The values of some adjacent components at one instant: an immutable list in the shape of the snapshot's tree. A new
 * view shares every part that did not change, and refers to no other view of the same components.
 */
abstract sealed class View<T> extends AbstractList<T> {
    /** The fold of the values, or null if none is kept or the combiner failed. Set before the view is published. */
    private @Nullable T aggregate;

    /** Returns a view of values. The caller gives up the array. */
    static <T> View<T> ofValues(Object[] values) {
        return new Leaf<>(values);
    }

    /** Concatenates views. The first one's size is a power of two, and only the last one may be smaller. */
    static <T> View<T> ofParts(View<?>[] parts) {
        return new Branch<>(parts);
    }

    /**
     * Caches the aggregate of a view that is not yet published. The calling thread may be folding the values of others,
     * so a failure is not its business: the cache stays empty, and whoever asks for the aggregate meets the failure.
     */
    final void summarize(BinaryOperator<T> combiner) {
        try {
            aggregate = partsAreSummarized() ? fold(combiner) : null;
        } catch (Throwable deferred) {
            aggregate = null;
        }
    }

    /** Returns the cached aggregate, or else folds again the parts in which the combiner failed. */
    final T aggregate(BinaryOperator<T> combiner) {
        return aggregate != null ? aggregate : fold(combiner);
    }

    @Override
    public final T get(int index) {
        Objects.checkIndex(index, size());
        return valueAt(index);
    }

    @Override
    public final Iterator<T> iterator() {
        return new Cursor<>(this);
    }

    abstract boolean partsAreSummarized();

    abstract T fold(BinaryOperator<T> combiner);

    abstract T valueAt(int index);

    /** Returns the array of the leaf that holds {@code index}. */
    abstract Object[] leafValuesAt(int index);

    private static <T> T combine(BinaryOperator<T> combiner, T left, T right) {
        return Objects.requireNonNull(combiner.apply(left, right), "the combiner returned null");
    }

    private static final class Leaf<T> extends View<T> {
        private final Object[] values;

        Leaf(Object[] values) {
            this.values = values;
        }

        @Override
        @SuppressWarnings("unchecked")
        T valueAt(int index) {
            return (T) values[index];
        }

        @Override
        Object[] leafValuesAt(int index) {
            return values;
        }

        @Override
        public int size() {
            return values.length;
        }

        @Override
        boolean partsAreSummarized() {
            return true;
        }

        @Override
        T fold(BinaryOperator<T> combiner) {
            T result = valueAt(0);
            for (int i = 1; i < values.length; i++) {
                result = combine(combiner, result, valueAt(i));
            }
            return result;
        }
    }

    /** Parts of 2^shift values each, but for the last. */
    static final class Branch<T> extends View<T> {
        private final View<?>[] parts;
        private final int shift;
        private final int size;

        private Branch(View<?>[] parts) {
            int last = parts.length - 1;
            this.parts = parts;
            shift = Integer.numberOfTrailingZeros(parts[0].size());
            size = (last << shift) + parts[last].size();
        }

        int partCount() {
            return parts.length;
        }

        @SuppressWarnings("unchecked")
        View<T> part(int position) {
            return (View<T>) parts[position];
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        boolean partsAreSummarized() {
            for (View<?> part : parts) {
                if (part.aggregate == null) {
                    return false;
                }
            }
            return true;
        }

        @Override
        T fold(BinaryOperator<T> combiner) {
            T result = part(0).aggregate(combiner);
            for (int i = 1; i < parts.length; i++) {
                result = combine(combiner, result, part(i).aggregate(combiner));
            }
            return result;
        }

        @Override
        T valueAt(int index) {
            return part(index >>> shift).valueAt(offsetInPart(index));
        }

        @Override
        Object[] leafValuesAt(int index) {
            return part(index >>> shift).leafValuesAt(offsetInPart(index));
        }

        private int offsetInPart(int index) {
            return index & ((1 << shift) - 1);
        }
    }

    /** Walks down the tree once a leaf rather than once a value. */
    private static final class Cursor<T> implements Iterator<T> {
        private final View<T> view;
        private final int size;
        private Object[] values;
        private int index;
        private int offset;

        Cursor(View<T> view) {
            this.view = view;
            size = view.size();
            values = view.leafValuesAt(0);
        }

        @Override
        public boolean hasNext() {
            return index < size;
        }

        @Override
        @SuppressWarnings("unchecked")
        public T next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            if (offset == values.length) {
                values = view.leafValuesAt(index);
                offset = 0;
            }
            index++;
            return (T) values[offset++];
        }
    }
}
