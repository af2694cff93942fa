package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.Arrays;

/** An immutable run of entries in key order. Only the root may be empty. */
final class Leaf implements Node {
    /** Stands for no leaf. Never in a tree, where every node must be fresh. */
    static final Leaf EMPTY = new Leaf(1);

    /** Each key is followed by its value. Never written once the leaf is published, so copies may share it. */
    private final Object[] entries;

    private final int weight;

    Leaf(int weight, Object... entries) {
        this.entries = entries;
        this.weight = weight;
    }

    @Override
    public int weight() {
        return weight;
    }

    int size() {
        return entries.length >> 1;
    }

    Object key(int index) {
        return entries[2 * index];
    }

    Object value(int index) {
        return entries[2 * index + 1];
    }

    boolean has(int index) {
        return index >= 0 && index < size();
    }

    /** Returns the index of the outermost entry on one side. */
    int edge(Side side) {
        return side == Side.LEFT ? 0 : size() - 1;
    }

    /** Returns the index of {@code key}, or the complement of the index that it would get. */
    int indexOf(Order order, Object key) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            int comparison = order.compare(key, key(middle));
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
     * Returns the index of the first entry from {@code bound} on, in the direction {@code toward}. If there is none, that
     * is the index just beyond that end of the leaf.
     */
    int first(Order order, Bound bound, Side toward) {
        Object key = bound.key();
        if (key == null) {
            return edge(toward.opposite());
        }
        int index = indexOf(order, key);
        if (index < 0) {
            return toward == Side.RIGHT ? ~index : ~index - 1;
        }
        if (bound.inclusive()) {
            return index;
        }
        return toward == Side.RIGHT ? index + 1 : index - 1;
    }

    /** As {@link #first}, in one comparison if the whole leaf is within the bound. */
    int firstOfLikelyAll(Order order, Bound bound, Side toward) {
        int edge = edge(toward.opposite());
        return !has(edge) || order.admits(bound, toward, key(edge)) ? edge : first(order, bound, toward);
    }

    Leaf withWeight(int newWeight) {
        return new Leaf(newWeight, entries);
    }

    // Each copy is allocated just before its array, so that a search finds both headers in one cache line.

    Leaf withValue(int index, Object value) {
        Leaf copy = new Leaf(weight, entries.clone());
        copy.entries[2 * index + 1] = value;
        return copy;
    }

    Leaf withEntry(int index, Object key, Object value) {
        int at = 2 * index;
        Leaf copy = new Leaf(weight, new Object[entries.length + 2]);
        System.arraycopy(entries, 0, copy.entries, 0, at);
        copy.entries[at] = key;
        copy.entries[at + 1] = value;
        System.arraycopy(entries, at, copy.entries, at + 2, entries.length - at);
        return copy;
    }

    /** Returns a copy without the entries from {@code from} up to but excluding {@code to}. */
    Leaf without(int from, int to) {
        Leaf copy = new Leaf(weight, new Object[entries.length - 2 * (to - from)]);
        System.arraycopy(entries, 0, copy.entries, 0, 2 * from);
        System.arraycopy(entries, 2 * to, copy.entries, 2 * from, entries.length - 2 * to);
        return copy;
    }

    /** Returns a branch over two black leaves, the second of which begins with the entry {@code cut}. */
    Branch split(int branchWeight, int cut) {
        return new Branch(
                key(cut),
                branchWeight,
                new Leaf(1, Arrays.copyOfRange(entries, 0, 2 * cut)),
                new Leaf(1, Arrays.copyOfRange(entries, 2 * cut, entries.length)));
    }

    /** Returns one leaf with these entries and then those of {@code next}. */
    Leaf join(Leaf next, int newWeight) {
        Object[] both = Arrays.copyOf(entries, entries.length + next.entries.length);
        System.arraycopy(next.entries, 0, both, entries.length, next.entries.length);
        return new Leaf(newWeight, both);
    }
}
