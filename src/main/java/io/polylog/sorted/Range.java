package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part of a tree that a map, a set or a view shows, and the direction in which it shows it. Immutable.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
final class Range<K, V> implements Serializable {
    private static final long serialVersionUID = 1;

    final transient Tree tree;

    /** Where iteration begins, which in a descending view is the high end. */
    final transient Bound start;

    final transient Bound end;

    /** RIGHT if ascending. */
    final transient Side forward;

    /** All of a tree, ascending. */
    Range(Tree tree) {
        this(tree, Bound.NONE, Bound.NONE, Side.RIGHT);
    }

    Range(Tree tree, Bound start, Bound end, Side forward) {
        this.tree = tree;
        this.start = start;
        this.end = end;
        this.forward = forward;
    }

    static <K, V> Range<K, V> ofNewTree(@Nullable Comparator<? super K> comparator) {
        return new Range<>(new Tree(new Order(comparator), Tree.DEFAULT_CAPACITY));
    }

    static <K> @Nullable K keyOrNull(Map.@Nullable Entry<K, ?> entry) {
        return entry == null ? null : entry.getKey();
    }

    static <K> K keyOrThrow(Map.@Nullable Entry<K, ?> entry) {
        if (entry == null) {
            throw new NoSuchElementException("there is no key");
        }
        return entry.getKey();
    }

    @SuppressWarnings("unchecked")
    @Nullable
    Comparator<? super K> comparator() {
        Comparator<K> ascending = (Comparator<K>) tree.order.comparator();
        return forward == Side.RIGHT ? ascending : Collections.reverseOrder(ascending);
    }

    /** Tells whether a key is between the bounds. Refuses null. */
    boolean covers(Object key) {
        Objects.requireNonNull(key, "key");
        return tree.order.admits(start, forward, key) && tree.order.admits(end, forward.opposite(), key);
    }

    @SuppressWarnings("unchecked")
    @Nullable
    V get(Object key) {
        return covers(key) ? (V) tree.get(key) : null;
    }

    /** Finds the slot of a key that must be in range. */
    Slot<V> slot(Object key) {
        if (!covers(key)) {
            throw outOfRange(key);
        }
        return new Slot<>(tree, key);
    }

    @Nullable
    V putIfAbsent(Object key, V value) {
        Slot<V> slot = slot(key);
        return slot.value() == null && slot.compareAndSet(value) ? null : slot.value();
    }

    @Nullable
    V remove(Object key) {
        return covers(key) ? new Slot<V>(tree, key).getAndSet(null) : null;
    }

    boolean remove(Object key, @Nullable Object expected) {
        return covers(key) && expected != null && replace(key, expected, null);
    }

    /** Replaces or removes a value that equals {@code expected}. */
    boolean replace(Object key, Object expected, @Nullable V next) {
        Slot<V> slot = slot(key);
        for (V value = slot.value(); value != null && expected.equals(value); value = slot.value()) {
            if (slot.compareAndSet(next)) {
                return true;
            }
        }
        return false;
    }

    int size() {
        long size = start.key() == null && end.key() == null ? tree.size() : LeafWalk.count(this);
        return (int) Math.min(size, Integer.MAX_VALUE);
    }

    boolean isEmpty() {
        return first().peek() == null;
    }

    /** Removes a leaf's worth at a time, and never turns back for what others add behind it. */
    void clear() {
        Range<K, V> ascending = forward == Side.RIGHT ? this : reversed();
        Object last = ascending.first().pollRun();
        while (last != null) {
            last = new Seek<K, V>(tree, new Bound(last, false), ascending.end, Side.RIGHT).pollRun();
        }
    }

    Seek<K, V> first() {
        return new Seek<>(tree, start, end, forward);
    }

    Seek<K, V> last() {
        return reversed().first();
    }

    /** Returns the ceiling or higher entry. */
    Map.@Nullable Entry<K, V> after(Object key, boolean inclusive) {
        return nearest(key, inclusive, start, end, forward);
    }

    /** Returns the floor or lower entry. */
    Map.@Nullable Entry<K, V> before(Object key, boolean inclusive) {
        return nearest(key, inclusive, end, start, forward.opposite());
    }

    private Map.@Nullable Entry<K, V> nearest(Object key, boolean inclusive, Bound from, Bound to, Side toward) {
        Bound wanted = bound(key, inclusive);
        return new Seek<K, V>(tree, tree.order.admits(from, toward, key) ? wanted : from, to, toward).peek();
    }

    Range<K, V> reversed() {
        return new Range<>(tree, /* start= */ end, /* end= */ start, forward.opposite());
    }

    Range<K, V> head(Object to, boolean inclusive) {
        return between(start, narrow(end, forward.opposite(), to, inclusive));
    }

    Range<K, V> tail(Object from, boolean inclusive) {
        return between(narrow(start, forward, from, inclusive), end);
    }

    Range<K, V> sub(Object from, boolean fromInclusive, Object to, boolean toInclusive) {
        Objects.requireNonNull(to, "key");
        return between(narrow(start, forward, from, fromInclusive), narrow(end, forward.opposite(), to, toInclusive));
    }

    /** Returns the range between two bounds, if they are in order. */
    Range<K, V> between(Bound from, Bound to) {
        Object last = to.key();
        if (last != null && !tree.order.admits(new Bound(from.key(), true), forward, last)) {
            throw new IllegalArgumentException("the range would end at " + last + ", before its start " + from.key());
        }
        return new Range<>(tree, from, to, forward);
    }

    /** Returns a new bound that is within {@code old}. An exclusive bound may repeat an exclusive one. */
    private Bound narrow(Bound old, Side toward, Object key, boolean inclusive) {
        Bound bound = bound(key, inclusive);
        if (!tree.order.admits(inclusive ? old : new Bound(old.key(), true), toward, key)) {
            throw outOfRange(key);
        }
        return bound;
    }

    private static Bound bound(Object key, boolean inclusive) {
        return new Bound(Objects.requireNonNull(key, "key"), inclusive);
    }

    static IllegalArgumentException outOfRange(Object key) {
        return new IllegalArgumentException("key out of range: " + key);
    }

    /** Returns a new tree of these entries, in this order and with no bounds. */
    Range<K, V> copy() {
        TreeBuilder builder = new TreeBuilder(new Order(comparator()), tree.capacity);
        new Cursor.Keys<>(this).forEachEntry(builder::add);
        return new Range<>(builder.build());
    }

    private Object writeReplace() {
        return new RangeForm(this);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a range is serialized through its proxy");
    }
}
