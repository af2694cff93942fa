package io.polylog.sorted;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.lang.invoke.VarHandle;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free sorted map on a balanced tree, which stands in for {@link java.util.concurrent.ConcurrentSkipListMap}.
 *
 * <pre>{@code
 * ConcurrentNavigableMap<String, Integer> counts = new ChromaticTreeMap<>();
 * for (String word : "to be or not to be".split(" ")) {
 *     counts.merge(word, 1, Integer::sum);
 * }
 * System.out.println(counts.headMap("p")); // {be=2, not=1, or=1}
 * }</pre>
 *
 * <p><b>Progress and cost.</b> No method locks or waits. Every method on a single entry is atomic (linearizable), on
 * views too. The costs below are for n entries and no contention, and do not depend on luck or on the order of the
 * keys. With c operations in progress at once, lookups and updates by key take O(c + log n) amortized steps. Bulk
 * methods such as {@code putAll}, {@code equals} and {@code toString} are lock-free but not atomic.
 *
 * <p><b>Iterators</b> and spliterators are weakly consistent and ordered. They return exactly once each key that stays
 * in the map while they run, read one entry ahead, and never throw {@link java.util.ConcurrentModificationException}.
 * Their entries do not support {@code setValue}. For a scan of one instant, or for a key's rank, take a
 * {@link #snapshot}.
 *
 * <p><b>Keys and values</b> must not be null ({@link NullPointerException}), and keys must be comparable with each
 * other ({@link ClassCastException}). A view refuses to store a key outside its range
 * ({@link IllegalArgumentException}). If a comparator or function throws an exception out of a method on a single
 * entry, the map is unchanged. Once a removal has returned, the map neither holds the key nor compares it, so it may be
 * changed and added again. Only an iterator that has read ahead to it, or a snapshot that has it, may still compare it.
 *
 * <p>What a thread did before it stored a key or value happens-before what another does after it reads or removes it.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public class ChromaticTreeMap<K, V> extends AbstractMap<K, V>
        implements ConcurrentNavigableMap<K, V>, Cloneable, Serializable {
    private static final long serialVersionUID = 1;

    /** The entries, their order and the bounds of a view, written through versioned proxies. Final but for clone. */
    private Range<K, V> range;

    /** Whether {@link #range} is still a stand-in, because the map is being read from a stream. */
    private transient boolean isUnread;

    // Each view is made on first use. A race makes two, and either will do.
    private transient @Nullable ChromaticTreeSet<K> keys;
    private transient @Nullable Collection<V> values;
    private transient @Nullable Set<Map.Entry<K, V>> entries;
    private transient @Nullable ChromaticTreeMap<K, V> descending;

    /** Creates an empty map in the natural order of its keys. */
    public ChromaticTreeMap() {
        this(Range.<K, V>ofNewTree(null));
    }

    /**
     * Creates an empty map.
     *
     * @param comparator the order of the keys, or null for their natural order
     */
    public ChromaticTreeMap(@Nullable Comparator<? super K> comparator) {
        this(Range.<K, V>ofNewTree(comparator));
    }

    /**
     * Creates a map of the given entries in the natural order of their keys, in O(n log n).
     *
     * @param source the entries
     * @throws NullPointerException if the source, a key or a value is null
     * @throws ClassCastException if the keys cannot be compared
     */
    @SuppressWarnings("this-escape") // The skip list calls putAll here too.
    public ChromaticTreeMap(Map<? extends K, ? extends V> source) {
        this();
        putAll(source);
    }

    /**
     * Creates a map with the entries and the order of a sorted map, in O(n).
     *
     * @param source the entries and their order
     * @throws NullPointerException if the source, a key or a value is null
     * @throws IllegalArgumentException if the source breaks its own order
     */
    public ChromaticTreeMap(SortedMap<K, ? extends V> source) {
        this(source.comparator());
        TreeBuilder builder = new TreeBuilder(range.tree);
        source.forEach(builder::addChecked);
        builder.build();
    }

    ChromaticTreeMap(Range<K, V> range) {
        this.range = range;
        // As a final field would, this makes the map safe to publish through a race.
        VarHandle.storeStoreFence();
    }

    /** Returns the value of a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable V get(Object key) {
        return range.get(key);
    }

    /** Returns the value of a key, or else the default. Atomic and lock-free: O(log n). */
    @Override
    public V getOrDefault(Object key, V defaultValue) {
        V value = range.get(key);
        return value == null ? defaultValue : value;
    }

    /** Tells whether a key has a value. Atomic and lock-free: O(log n). */
    @Override
    public boolean containsKey(Object key) {
        return range.contains(key);
    }

    /** Tells whether some key has an equal value. Lock-free, not atomic: O(n). */
    @Override
    public boolean containsValue(Object value) {
        return new ValueCollection<>(range).contains(value);
    }

    /** Gives a key a value, and returns its previous one or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable V put(K key, V value) {
        return range.put(key, value);
    }

    /** Gives a key a value if it has none, and returns its previous one or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        return range.putIfAbsent(key, value);
    }

    /** Removes a key, and returns its value or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable V remove(Object key) {
        return range.remove(key);
    }

    /** Removes a key if its value equals the given one. Atomic and lock-free: O(log n). */
    @Override
    public boolean remove(Object key, @Nullable Object value) {
        return range.remove(key, value);
    }

    /** Gives a key a value if it has one, and returns that or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable V replace(K key, V value) {
        return range.replace(key, value);
    }

    /** Gives a key a new value if its value equals the old one. Atomic and lock-free: O(log n). */
    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        return range.replace(key, oldValue, newValue);
    }

    /**
     * Returns the value of a key, and if it has none first gives it the function's result, unless that is null. Atomic
     * and lock-free: O(log n). The function runs at most once, and its result is dropped if another thread is first.
     */
    @Override
    public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
        Objects.requireNonNull(function, "function");
        V present = range.get(key);
        if (present != null) {
            return present;
        }
        V computed = function.apply(key);
        V rival = computed == null ? null : range.putIfAbsent(key, computed);
        return rival == null ? computed : rival;
    }

    /**
     * Replaces the value of a key, if it has one, by the function's result; null removes it. Atomic and lock-free:
     * O(log n). The function runs again if another thread changes this key meanwhile.
     */
    @Override
    public @Nullable V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
        Objects.requireNonNull(function, "function");
        return range.compute(key, (same, value) -> value == null ? null : function.apply(key, value));
    }

    /**
     * Replaces the value of a key, or its absence, by the function's result; null removes it. Atomic and lock-free:
     * O(log n). The function runs again if another thread changes this key meanwhile.
     */
    @Override
    public @Nullable V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        return range.compute(key, Objects.requireNonNull(function, "function"));
    }

    /**
     * Gives a key a value, or if it has one the function's result for the two; null removes it. Atomic and lock-free:
     * O(log n). The function runs again if another thread changes this key meanwhile.
     */
    @Override
    public @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        Objects.requireNonNull(value, "value");
        Objects.requireNonNull(function, "function");
        return range.compute(key, (same, present) -> present == null ? value : function.apply(present, value));
    }

    /**
     * Returns the number of entries. Wait-free and O(1), but not atomic: it is exact when no update is in progress,
     * and never negative. A view with a bound counts its entries instead, which is lock-free.
     */
    @Override
    public int size() {
        return range.size();
    }

    /** Tells whether there is no entry. Atomic and lock-free: O(log n). */
    @Override
    public boolean isEmpty() {
        return range.isEmpty();
    }

    /** Removes all entries. Lock-free, not atomic: O(n). */
    @Override
    public void clear() {
        range.clear();
    }

    /** Passes each entry to the action, in order. Lock-free and weakly consistent, like an iterator. */
    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        Objects.requireNonNull(action, "action");
        new Walk(range).forEachEntry(action);
    }

    /** Replaces each value by the function's result. Lock-free, and atomic for each entry: O(n log n). */
    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function, "function");
        BiFunction<K, @Nullable V, @Nullable V> ifPresent =
                (key, value) -> value == null ? null : Objects.requireNonNull(function.apply(key, value), "new value");
        new Walk(range).<K, V>forEachEntry((key, value) -> range.compute(key, ifPresent));
    }

    /** Returns the order of the keys, or null for their natural order. Wait-free: O(1). */
    @Override
    public @Nullable Comparator<? super K> comparator() {
        return range.comparator();
    }

    /** Returns the first key, and throws if there is none. Atomic and lock-free: O(log n). */
    @Override
    public K firstKey() {
        return Range.keyOrThrow(range.first());
    }

    /** Returns the first entry, or null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> firstEntry() {
        return range.first();
    }

    /** Removes and returns the first entry, or returns null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> pollFirstEntry() {
        return range.pollFirst();
    }

    /** Returns the last key, and throws if there is none. Atomic and lock-free: O(log n). */
    @Override
    public K lastKey() {
        return Range.keyOrThrow(range.last());
    }

    /** Returns the last entry, or null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> lastEntry() {
        return range.last();
    }

    /** Removes and returns the last entry, or returns null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> pollLastEntry() {
        return range.pollLast();
    }

    /** Returns the last entry before a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> lowerEntry(K key) {
        return range.before(key, false);
    }

    /** Returns the last key before a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable K lowerKey(K key) {
        return Range.keyOrNull(range.before(key, false));
    }

    /** Returns the last entry at or before a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> floorEntry(K key) {
        return range.before(key, true);
    }

    /** Returns the last key at or before a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable K floorKey(K key) {
        return Range.keyOrNull(range.before(key, true));
    }

    /** Returns the first entry at or after a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> ceilingEntry(K key) {
        return range.after(key, true);
    }

    /** Returns the first key at or after a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable K ceilingKey(K key) {
        return Range.keyOrNull(range.after(key, true));
    }

    /** Returns the first entry after a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> higherEntry(K key) {
        return range.after(key, false);
    }

    /** Returns the first key after a key, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable K higherKey(K key) {
        return Range.keyOrNull(range.after(key, false));
    }

    /** Returns null while the map is being read from a stream. */
    final @Nullable Tree treeIfRead() {
        return isUnread ? null : range.tree;
    }

    /** Tells whether this is the map of a tree, and no view of it. */
    final boolean isOwnerOf(Tree tree) {
        return range.tree == tree && range.isWhole() && !(range instanceof OwnedRange);
    }

    private Range<K, V> ofViews() {
        return getClass() == ChromaticTreeMap.class ? range : new OwnedRange<>(this, range);
    }

    /** Returns a view of the entries between two keys. Wait-free: O(1). */
    @Override
    public ChromaticTreeMap<K, V> subMap(K fromKey, boolean fromInclusive, K toKey, boolean toInclusive) {
        return new ChromaticTreeMap<>(ofViews().sub(fromKey, fromInclusive, toKey, toInclusive));
    }

    /** Returns a view of the entries from one key up to but excluding another. Wait-free: O(1). */
    @Override
    public ChromaticTreeMap<K, V> subMap(K fromKey, K toKey) {
        return subMap(fromKey, true, toKey, false);
    }

    /** Returns a view of the entries up to a key. Wait-free: O(1). */
    @Override
    public ChromaticTreeMap<K, V> headMap(K toKey, boolean inclusive) {
        return new ChromaticTreeMap<>(ofViews().head(toKey, inclusive));
    }

    /** Returns a view of the entries before a key. Wait-free: O(1). */
    @Override
    public ChromaticTreeMap<K, V> headMap(K toKey) {
        return headMap(toKey, false);
    }

    /** Returns a view of the entries from a key on. Wait-free: O(1). */
    @Override
    public ChromaticTreeMap<K, V> tailMap(K fromKey, boolean inclusive) {
        return new ChromaticTreeMap<>(ofViews().tail(fromKey, inclusive));
    }

    /** Returns a view of the entries at or after a key. Wait-free: O(1). */
    @Override
    public ChromaticTreeMap<K, V> tailMap(K fromKey) {
        return tailMap(fromKey, true);
    }

    /** Returns a view in reverse order, which is as fast as this map. Wait-free: O(1). */
    @Override
    public ChromaticTreeMap<K, V> descendingMap() {
        ChromaticTreeMap<K, V> view = descending;
        if (view == null) {
            view = new ChromaticTreeMap<>(ofViews().reversed());
            descending = view;
        }
        return view;
    }

    /** Returns a view of the keys, which can remove but not add. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<K> keySet() {
        return keys();
    }

    private ChromaticTreeSet<K> keys() {
        ChromaticTreeSet<K> view = keys;
        if (view == null) {
            // A range of its own, since two objects cannot share a serialization proxy within a cycle.
            view = new ChromaticTreeSet<>(ofViews().view(range.start, range.end, range.forward), false);
            keys = view;
        }
        return view;
    }

    /** Returns the same view as {@link #keySet}. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<K> navigableKeySet() {
        return keys();
    }

    /** Returns a view of the keys in reverse order. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<K> descendingKeySet() {
        return descendingMap().navigableKeySet();
    }

    /** Returns a view of the values, in the order of their keys. Wait-free: O(1). */
    @Override
    public Collection<V> values() {
        Collection<V> view = values;
        if (view == null) {
            view = new ValueCollection<>(ofViews());
            values = view;
        }
        return view;
    }

    /** Returns a view of the entries, in order. Wait-free: O(1). */
    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        Set<Map.Entry<K, V>> view = entries;
        if (view == null) {
            view = new EntrySet<>(ofViews());
            entries = view;
        }
        return view;
    }

    /**
     * Returns this map, or this view, as it was at one instant of the call. Atomic and lock-free: O(1), and O(log n)
     * for a view with a bound. There is nothing to close. Afterwards the first update of each leaf copies its path, in
     * O(log n). But a view of up to a few hundred entries is usually just copied, at no cost to updates.
     *
     * @return an immutable map that also knows each key's rank
     */
    public MapSnapshot<K, V> snapshot() {
        return new MapSnapshot<>(range.snapshot());
    }

    /**
     * Tells whether the argument is a map with the same entries. As the skip list does, a whole map asks that of both
     * maps, each by its own order. Lock-free, not atomic: O(n log n).
     */
    @Override
    public boolean equals(@Nullable Object other) {
        if (other == this || !range.isWhole() || !(other instanceof Map<?, ?> map)) {
            return super.equals(other);
        }
        try {
            return holdsAll(this, map) && holdsAll(map, this);
        } catch (ClassCastException | NullPointerException incomparable) {
            return false;
        }
    }

    private static boolean holdsAll(Map<?, ?> map, Map<?, ?> other) {
        for (Map.Entry<?, ?> entry : other.entrySet()) {
            if (!entry.getValue().equals(map.get(entry.getKey()))) {
                return false;
            }
        }
        return true;
    }

    /** Returns the sum of the entries' hash codes. Lock-free and weakly consistent: O(n). */
    @Override
    public int hashCode() {
        return entrySet().hashCode();
    }

    /** Returns a new map of the same class, with the same order, keys and values. Atomic and lock-free: O(n). */
    @Override
    @SuppressWarnings("unchecked")
    public ChromaticTreeMap<K, V> clone() {
        try {
            ChromaticTreeMap<K, V> copy = (ChromaticTreeMap<K, V>) super.clone();
            copy.range = range.copy();
            copy.forgetViews();
            VarHandle.storeStoreFence();
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    private void forgetViews() {
        keys = null;
        values = null;
        entries = null;
        descending = null;
    }

    /**
     * Reads the contents, and refuses a stream that lacks them.
     *
     * @param in the stream
     * @throws IOException if it cannot be read or is not valid
     * @throws ClassNotFoundException if it names an unknown class
     */
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        // It is empty meanwhile, for the sake of whatever in its own entries refers back to it.
        range = Range.ofNewTree(null);
        isUnread = true;
        in.defaultReadObject();
        isUnread = false;
        forgetViews();
        RangeForm.requirePresent(range);
    }

    /**
     * Refuses a stream that has a subclass without this class.
     *
     * @throws ObjectStreamException always
     */
    private void readObjectNoData() throws ObjectStreamException {
        RangeForm.requirePresent(null);
    }
}
