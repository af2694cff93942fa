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
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The part of a tree that a map, a set or a view shows, and the direction in which it shows it. Immutable.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
sealed class Range<K, V> implements Serializable permits OwnedRange {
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
        return new Range<>(new Tree(Order.of(comparator), Tree.DEFAULT_CAPACITY));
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
        return isUnbounded() || isBetweenBounds(key);
    }

    private boolean isBetweenBounds(Object key) {
        return tree.order.admits(start, forward, key) && tree.order.admits(end, forward.opposite(), key);
    }

    @SuppressWarnings("unchecked")
    @Nullable
    V get(Object key) {
        return covers(key) ? (V) tree.get(key) : null;
    }

    boolean contains(Object key) {
        return get(key) != null;
    }

    /** Refuses a key out of range before a null value, as the JDK does. */
    private void requireStorable(Object key, Object value) {
        requireCovered(key);
        Objects.requireNonNull(value, "value");
    }

    private boolean tryAppend(Object key, Object value) {
        return tree.isAppending() && Edges.tryAppend(tree, key, value);
    }

    void requireCovered(Object key) {
        if (!covers(key)) {
            throw outOfRange(key);
        }
    }

    @Nullable
    V put(K key, V value) {
        requireStorable(key, value);
        return tryAppend(key, value) ? null : Slot.<V>toStore(tree, key).getAndSet(value);
    }

    @Nullable
    V putIfAbsent(K key, V value) {
        requireStorable(key, value);
        if (tryAppend(key, value)) {
            return null;
        }
        Slot<V> slot = Slot.toStore(tree, key);
        return slot.value() == null && slot.compareAndSet(value) ? null : slot.value();
    }

    @Nullable
    V remove(Object key) {
        return covers(key) ? Slot.<V>toRemove(tree, key).getAndSet(null) : null;
    }

    boolean remove(Object key, @Nullable Object expected) {
        return covers(key) && expected != null && replaceIfEqual(key, expected, null);
    }

    /** Removes an entry where the skip list's views would have their iterator do it, unless its value has changed. */
    boolean removeSeen(Object key, Object value) {
        return remove(key, value);
    }

    @Nullable
    V replace(K key, V value) {
        requireStorable(key, value);
        Slot<V> slot = Slot.toStore(tree, key);
        V previous = slot.value();
        while (previous != null && !slot.compareAndSet(value)) {
            previous = slot.value();
        }
        return previous;
    }

    boolean replace(K key, V expected, V next) {
        requireStorable(key, expected);
        return replaceIfEqual(key, expected, Objects.requireNonNull(next, "newValue"));
    }

    /** Replaces or removes a value that equals {@code expected}. */
    private boolean replaceIfEqual(Object key, Object expected, @Nullable V next) {
        Slot<V> slot = Slot.toStore(tree, key);
        for (V value = slot.value(); value != null && expected.equals(value); value = slot.value()) {
            if (slot.compareAndSet(next)) {
                return true;
            }
        }
        return false;
    }

    /** Replaces a value, or its absence, by the function's result. */
    @Nullable
    V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        if (!covers(key)) {
            if (function.apply(key, null) != null) {
                throw outOfRange(key);
            }
            return null;
        }
        Slot<V> slot = Slot.toStore(tree, key);
        while (true) {
            V next = function.apply(key, slot.value());
            if (slot.compareAndSet(next)) {
                return next;
            }
        }
    }

    boolean isUnbounded() {
        return start.key() == null && end.key() == null;
    }

    boolean isWhole() {
        return forward == Side.RIGHT && isUnbounded();
    }

    int size() {
        long size = tree.isSnapshot() ? Ranks.size(this) : isUnbounded() ? tree.size() : Walk.count(this);
        return (int) Math.min(size, Integer.MAX_VALUE);
    }

    boolean isEmpty() {
        return first() == null;
    }

    /** Removes all at once, or else a leaf's worth at a time. With no bounds it compares no key. */
    void clear() {
        if (isUnbounded() && Clearing.attempt(tree)) {
            return;
        }
        Range<K, V> upward = ascending();
        Bound from = upward.start;
        while (true) {
            Object last = new Seek<K, V>(tree, from, upward.end, Side.RIGHT).pollRun();
            if (last == null) {
                return;
            }
            from = from.key() == null ? from : new Bound(last, false);
        }
    }

    Map.@Nullable Entry<K, V> first() {
        return Seek.peek(tree, start, end, forward);
    }

    Map.@Nullable Entry<K, V> last() {
        return Seek.peek(tree, /* start= */ end, /* end= */ start, forward.opposite());
    }

    Map.@Nullable Entry<K, V> pollFirst() {
        return Seek.poll(tree, start, end, forward);
    }

    Map.@Nullable Entry<K, V> pollLast() {
        return Seek.poll(tree, /* start= */ end, /* end= */ start, forward.opposite());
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
        return Seek.peek(tree, tree.order.admits(from, toward, key) ? wanted : from, to, toward);
    }

    /** Returns the range of a view of the same map. */
    Range<K, V> view(Bound from, Bound to, Side toward) {
        return new Range<>(tree, from, to, toward);
    }

    Range<K, V> reversed() {
        return view(end, start, forward.opposite());
    }

    Range<K, V> ascending() {
        return forward == Side.RIGHT ? this : reversed();
    }

    /** Returns the same range of a tree, with no owner. */
    Range<K, V> of(Tree other) {
        return new Range<>(other, start, end, forward);
    }

    Range<K, V> snapshot() {
        Tree excerpt = isUnbounded() || tree.isSnapshot() ? null : new Excerpt(this).attempt();
        return of(excerpt != null ? excerpt : tree.snapshot());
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
        return view(from, to, forward);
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

    /** Returns a new tree of the entries of one instant, in this order and with no bounds. */
    Range<K, V> copy() {
        TreeBuilder builder = new TreeBuilder(new Tree(Order.of(comparator()), tree.capacity));
        new Walk(snapshot()).forEachEntry(builder::add);
        return new Range<>(builder.build());
    }

    private Object writeReplace() {
        return new RangeForm(this, tree);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a range is serialized through its proxy");
    }
}
