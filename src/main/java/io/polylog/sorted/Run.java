package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Functions on a run: the entries of one leaf in key order, each key followed by its value. A run is a bare array, to
 * save an object and a cache miss, and is never written once it is published.
 */
final class Run {
    static final Object[] EMPTY = {};

    private Run() {}

    static int size(Object[] run) {
        return run.length >> 1;
    }

    static Object key(Object[] run, int index) {
        return run[2 * index];
    }

    static Object value(Object[] run, int index) {
        return run[2 * index + 1];
    }

    static <K, V> Map.Entry<K, V> entry(Object[] run, int index) {
        return entryOf(key(run, index), value(run, index));
    }

    @SuppressWarnings("unchecked")
    static <K, V> Map.Entry<K, V> entryOf(Object key, Object value) {
        return new SimpleImmutableEntry<>((K) key, (V) value);
    }

    static boolean has(Object[] run, int index) {
        return index >= 0 && index < size(run);
    }

    /** Returns the index of the outermost entry on one side. */
    static int edge(Object[] run, Side side) {
        return side == Side.LEFT ? 0 : size(run) - 1;
    }

    /** Tells whether {@code next} is {@code run} with a new last key. */
    static boolean isExtended(Object[] run, Object[] next) {
        return next.length > run.length && run.length > 0 && key(next, size(run)) != key(run, size(run) - 1);
    }

    static @Nullable Object get(Object[] run, Order order, Object key) {
        int index = indexOf(run, order, key);
        return index < 0 ? null : value(run, index);
    }

    /** Returns the index of {@code key}, or the complement of the index that it would get. */
    static int indexOf(Object[] run, Order order, Object key) {
        return indexOf(run, order, key, size(run) >>> 1);
    }

    /** The same, and looks at the index {@code guess} first. */
    static int indexOf(Object[] run, Order order, Object key, int guess) {
        int low = 0;
        int high = size(run);
        for (int middle = guess; low < high; middle = (low + high) >>> 1) {
            int comparison = order.compare(key, key(run, middle));
            if (comparison == 0) {
                return middle;
            } else if (comparison < 0) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return ~low;
    }

    /**
     * Returns the index of the first entry from {@code bound} on, in the direction {@code toward}. If there is none,
     * that is the index just beyond that end of the run.
     */
    static int first(Object[] run, Order order, Bound bound, Side toward) {
        Object key = bound.key();
        if (key == null) {
            return edge(run, toward.opposite());
        }
        int index = indexOf(run, order, key);
        if (index < 0) {
            return toward == Side.RIGHT ? ~index : ~index - 1;
        }
        if (bound.inclusive()) {
            return index;
        }
        return toward == Side.RIGHT ? index + 1 : index - 1;
    }

    /** As {@link #first}, in one comparison if the whole run is within the bound. */
    static int firstOfLikelyAll(Object[] run, Order order, Bound bound, Side toward) {
        int edge = edge(run, toward.opposite());
        boolean all = bound.key() == null || run.length == 0 || order.admits(bound, toward, key(run, edge));
        return all ? edge : first(run, order, bound, toward);
    }

    // Each copy begins as a bulk copy, which the JIT makes without zeroing and without the collector's barriers.

    /** Returns the run itself if it has that very value. */
    static Object[] withValue(Object[] run, int index, Object value) {
        if (value(run, index) == value) {
            return run;
        }
        Object[] copy = Arrays.copyOf(run, run.length, Object[].class);
        copy[2 * index + 1] = value;
        return copy;
    }

    static Object[] withEntry(Object[] run, int index, Object key, Object value) {
        int at = 2 * index;
        Object[] copy = Arrays.copyOf(run, run.length + 2, Object[].class);
        if (at < run.length) {
            System.arraycopy(run, at, copy, at + 2, run.length - at);
        }
        copy[at] = key;
        copy[at + 1] = value;
        return copy;
    }

    /** Returns a copy without the entries from {@code from} up to but excluding {@code to}. */
    static Object[] without(Object[] run, int from, int to) {
        Object[] copy = slice(run, to - from, size(run));
        if (from > 0) {
            System.arraycopy(run, 0, copy, 0, 2 * from);
        }
        return copy;
    }

    static Object[] slice(Object[] run, int from, int to) {
        return Arrays.copyOfRange(run, 2 * from, 2 * to, Object[].class);
    }

    static Object[] join(Object[] lower, Object[] higher) {
        Object[] both = Arrays.copyOf(lower, lower.length + higher.length, Object[].class);
        System.arraycopy(higher, 0, both, lower.length, higher.length);
        return both;
    }

    static Object[] join(Collection<Object[]> runs) {
        int length = 0;
        for (Object[] run : runs) {
            length += run.length;
        }
        Object[] all = new Object[length];
        int at = 0;
        for (Object[] run : runs) {
            System.arraycopy(run, 0, all, at, run.length);
            at += run.length;
        }
        return all;
    }
}
