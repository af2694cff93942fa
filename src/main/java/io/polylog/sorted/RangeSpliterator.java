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
    private static final int OF_VALUES = NONNULL | ORDERED;
    private static final int OF_KEYS = OF_VALUES | DISTINCT | SORTED;

    private final Function<Range<K, V>, Cursor<K, V, T>> cursors;
    private final int characteristics;
    private final @Nullable Comparator<? super T> comparator;
    private Range<K, V> range;

    /** Made on first use, so that a stream sees the map as it is when it runs. */
    private @Nullable Cursor<K, V, T> cursor;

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
    }

    static <K, V> Spliterator<K> ofKeys(Range<K, V> range) {
        return new RangeSpliterator<K, V, K>(range, Cursor.Keys::new, OF_KEYS, range.comparator());
    }

    static <K, V> Spliterator<V> ofValues(Range<K, V> range) {
        return new RangeSpliterator<K, V, V>(range, Cursor.Values::new, OF_VALUES, null);
    }

    static <K, V> Spliterator<Map.Entry<K, V>> ofEntries(Range<K, V> range) {
        return new RangeSpliterator<K, V, Map.Entry<K, V>>(range, Cursor.Entries::new, OF_KEYS, byKey(range));
    }

    /** Returns the order of the entries, which is serializable if that of the keys is. */
    @SuppressWarnings({"unchecked", "rawtypes"})
    private static <K, V> Comparator<Map.Entry<K, V>> byKey(Range<K, V> range) {
        Comparator<? super K> keys = range.comparator();
        return keys == null ? (Comparator) Map.Entry.comparingByKey() : Map.Entry.comparingByKey(keys);
    }

    private Cursor<K, V, T> cursor() {
        if (cursor == null) {
            cursor = cursors.apply(range);
        }
        return cursor;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        Objects.requireNonNull(action, "action");
        Cursor<K, V, T> position = cursor();
        if (!position.refresh()) {
            return false;
        }
        action.accept(position.next());
        return true;
    }

    @Override
    public void forEachRemaining(Consumer<? super T> action) {
        Objects.requireNonNull(action, "action");
        for (Cursor<K, V, T> position = cursor(); position.refresh(); ) {
            action.accept(position.next());
        }
    }

    @Override
    public @Nullable Spliterator<T> trySplit() {
        Range<K, V> rest = rest();
        Object middle = rest == null ? null : middle(rest);
        if (rest == null || middle == null) {
            return null;
        }
        // In a live map the middle key goes with the greater keys, as it does in the tree.
        boolean endsPrefix = range.forward == Side.LEFT && !range.tree.isSnapshot();
        Range<K, V> head = rest.between(rest.start, new Bound(middle, endsPrefix));
        range = rest.between(new Bound(middle, !endsPrefix), rest.end);
        cursor = null;
        RangeSpliterator<K, V, T> prefix = new RangeSpliterator<>(head, cursors, characteristics, comparator);
        prefix.splits = ++splits;
        return prefix;
    }

    /** Returns what has not been traversed, or null at the end. */
    private @Nullable Range<K, V> rest() {
        if (cursor == null) {
            return range;
        }
        return cursor.refresh()
                ? new Range<>(range.tree, new Bound(cursor.key(), true), range.end, range.forward)
                : null;
    }

    private static @Nullable Object middle(Range<?, ?> rest) {
        if (!rest.tree.isSnapshot()) {
            return roughMiddle(rest.ascending());
        }
        int size = rest.size();
        return size < 2 ? null : Ranks.entryAt(rest, size / 2).getKey();
    }

    /** Returns the topmost routing key in range and above its low end, or else the median of two or more entries. */
    private static @Nullable Object roughMiddle(Range<?, ?> upward) {
        Order order = upward.tree.order;
        // It seals nothing, since any key in range is a correct answer.
        Node node = upward.tree.entry().left();
        while (node instanceof Branch branch) {
            if (!order.admits(new Bound(upward.start.key(), false), Side.RIGHT, branch.key)) {
                node = branch.right();
            } else if (!order.admits(upward.end, Side.LEFT, branch.key)) {
                node = branch.left();
            } else {
                return branch.key;
            }
        }
        Object[] run = ((Leaf) node).keys();
        int first = Run.first(run, order, upward.start, Side.RIGHT);
        int last = Run.first(run, order, upward.end, Side.LEFT);
        return first < last ? Run.key(run, (first + last + 1) / 2) : null;
    }

    /** Exact for a snapshot. Otherwise halves the size of the whole map at each split, rounding up. */
    @Override
    public long estimateSize() {
        if (range.tree.isSnapshot()) {
            Range<K, V> rest = rest();
            return rest == null ? 0 : rest.size();
        }
        return ((range.tree.size() - 1) >> Math.min(splits, Long.SIZE - 1)) + 1;
    }

    @Override
    public int characteristics() {
        return characteristics | (range.tree.isSnapshot() ? IMMUTABLE | SIZED | SUBSIZED : CONCURRENT);
    }

    @Override
    public @Nullable Comparator<? super T> getComparator() {
        if (!hasCharacteristics(SORTED)) {
            throw new IllegalStateException("the values are not sorted");
        }
        return comparator;
    }
}
