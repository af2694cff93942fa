package io.polylog.sorted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Builds a red-black tree in linear time from entries that come in order. */
final class TreeBuilder {
    private final Order order;
    private final int capacity;
    private final List<Leaf> leaves = new ArrayList<>();

    /** The next leaf. It is left a quarter empty, so that the first insertions do not all split. */
    private final Object[] run;

    private int filled;
    private long size;
    private @Nullable Object lastKey;

    TreeBuilder(Order order, int capacity) {
        this.order = order;
        this.capacity = capacity;
        run = new Object[2 * (capacity - capacity / 4)];
    }

    void add(Object key, Object value) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(value, "value");
        // A lone key is not compared: in a stream with cycles, its fields may not have been read yet.
        if (lastKey != null && order.compare(key, lastKey) <= 0) {
            throw new IllegalArgumentException("the source is not sorted: " + key + " follows " + lastKey);
        }
        if (filled == run.length) {
            endLeaf();
        }
        run[filled++] = key;
        run[filled++] = value;
        lastKey = key;
        size++;
    }

    Tree build() {
        endLeaf();
        int blackLevels = 31 - Integer.numberOfLeadingZeros(leaves.size());
        return new Tree(order, capacity, subtree(0, leaves.size(), blackLevels), size);
    }

    private void endLeaf() {
        leaves.add(new Leaf(1, Arrays.copyOf(run, filled)));
        filled = 0;
    }

    /** Halving fills every level but the last. The branches above that one are red, so that all paths weigh the same. */
    private Node subtree(int from, int to, int blackLevels) {
        if (to - from == 1) {
            return leaves.get(from);
        }
        int middle = (from + to) >>> 1;
        return new Branch(
                leaves.get(middle).key(0),
                blackLevels > 0 ? 1 : 0,
                subtree(from, middle, blackLevels - 1),
                subtree(middle, to, blackLevels - 1));
    }
}
