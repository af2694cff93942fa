package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Splits a range at a key, never at a node, so that the parts stay disjoint and complete however the tree changes. */
final class RangeSpliterator<K, V, T> implements Spliterator<T> {
    private static final int OF_VALUES = CONCURRENT | NONNULL | ORDERED;
    private static final int OF_KEYS = OF_VALUES | DISTINCT | SORTED;

    private final Function<Range<K, V>, Cursor<K, V, T>> cursors;
    private final int characteristics;
    private final @Nullable Comparator<? super T> comparator;
    private Range<K, V> range;
    private Cursor<K, V, T> cursor;

    /** How often the whole was halved to give this part. */
    private int splits;

    private RangeSpliterator(
            Range<K, V> range,
            Function<Range<K, V>, Cursor<K, V, T>> cursors,
            int characteristics,
            @Nullable Comparator<? super T> comparator) {
        this.range = range;
        this.cursors = cursors;
        this.characteristics = characteristics;
        this.comparator = comparator;
        cursor = cursors.apply(range);
    }

    static <K, V> Spliterator<K> ofKeys(Range<K, V> range) {
        return new RangeSpliterator<K, V, K>(range, Cursor.Keys::new, OF_KEYS, range.comparator());
    }

    static <K, V> Spliterator<V> ofValues(Range<K, V> range) {
        return new RangeSpliterator<K, V, V>(range, Cursor.Values::new, OF_VALUES, null);
    }

    static <K, V> Spliterator<Map.Entry<K, V>> ofEntries(Range<K, V> range) {
        Order order = new Order(range.comparator());
        Comparator<Map.Entry<K, V>> byKey = (one, other) -> order.compare(one.getKey(), other.getKey());
        return new RangeSpliterator<K, V, Map.Entry<K, V>>(range, Cursor.Entries::new, OF_KEYS, byKey);
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        Objects.requireNonNull(action, "action");
        if (!cursor.hasNext()) {
            return false;
        }
        action.accept(cursor.next());
        return true;
    }

    @Override
    public void forEachRemaining(Consumer<? super T> action) {
        cursor.forEachRemaining(action);
    }

    @Override
    public @Nullable Spliterator<T> trySplit() {
        Bound start = cursor.remaining();
        boolean ascending = range.forward == Side.RIGHT;
        Object middle = ascending ? middle(start, range.end) : middle(range.end, start);
        if (middle == null) {
            return null;
        }
        // The middle key goes with the greater keys, as it does in the tree.
        Range<K, V> head = range.between(start, new Bound(middle, !ascending));
        range = range.between(new Bound(middle, ascending), range.end);
        cursor = cursors.apply(range);
        RangeSpliterator<K, V, T> prefix = new RangeSpliterator<>(head, cursors, characteristics, comparator);
        prefix.splits = ++splits;
        return prefix;
    }

    /** Returns the topmost routing key in range and above its low end, or else the median of two or more entries. */
    private @Nullable Object middle(Bound low, Bound high) {
        Order order = range.tree.order;
        Node node = range.tree.root();
        while (node instanceof Branch branch) {
            if (!order.admits(new Bound(low.key(), false), Side.RIGHT, branch.key)) {
                node = branch.right();
            } else if (!order.admits(high, Side.LEFT, branch.key)) {
                node = branch.left();
            } else {
                return branch.key;
            }
        }
        Leaf leaf = (Leaf) node;
        int first = leaf.first(order, low, Side.RIGHT);
        int last = leaf.first(order, high, Side.LEFT);
        return first < last ? leaf.key((first + last + 1) / 2) : null;
    }

    /** Halves the size of the whole map at each split, rounding up. */
    @Override
    public long estimateSize() {
        return ((range.tree.size() - 1) >> Math.min(splits, Long.SIZE - 1)) + 1;
    }

    @Override
    public int characteristics() {
        return characteristics;
    }

    @Override
    public @Nullable Comparator<? super T> getComparator() {
        if (!hasCharacteristics(SORTED)) {
            throw new IllegalStateException("the values are not sorted");
        }
        return comparator;
    }
}
