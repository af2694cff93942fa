package io.polylog.sorted;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.invoke.VarHandle;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ChromaticTreeMap} as it was at one instant: an immutable sorted map that also knows each key's rank.
 *
 * <pre>{@code
 * ChromaticTreeMap<Integer, String> scores = new ChromaticTreeMap<>(Map.of(70, "Ada", 85, "Bo", 92, "Cy"));
 * MapSnapshot<Integer, String> now = scores.snapshot();
 * scores.clear();
 * int ahead = now.descendingMap().rank(85);       // 1
 * String median = now.entryAt(now.size() / 2).getValue(); // Bo
 * }</pre>
 *
 * <p><b>Progress and cost.</b> Every method is lock-free, and any number of threads may share a snapshot. Lookups take
 * O(log n). So do {@link #size}, {@link #rank} and {@link #entryAt} once the entries have been counted. The first such
 * call counts them a leaf at a time, and in a later snapshot of the same map it counts only the paths that changed.
 * Spliterators are SIZED, and split evenly.
 *
 * <p><b>Memory.</b> There is nothing to close. A snapshot shares with the map what has not changed, and holds no later
 * history. A view, or the snapshot of one that is not short, holds the whole map's entries of that instant. <b>So the
 * keys must not change their order while a snapshot is in use</b>, even those that the map has removed since.
 *
 * <p>Null keys and values get a {@link NullPointerException}, as in the map.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class MapSnapshot<K, V> extends AbstractMap<K, V> implements NavigableMap<K, V>, Serializable {
    private static final long serialVersionUID = 1;

    /** Final but for deserialization. */
    private transient Range<K, V> range;

    /** Kept because it is equal only to itself. */
    private transient @Nullable Collection<V> values;

    MapSnapshot(Range<K, V> range) {
        this.range = range;
        // As a final field would, this makes the snapshot safe to publish through a race.
        VarHandle.storeStoreFence();
    }

    static UnsupportedOperationException immutable() {
        return new UnsupportedOperationException("a snapshot cannot be changed");
    }

    /**
     * Returns the number of keys before a key, whether or not it is present. If it is, that is its index. O(log n) once
     * counted.
     *
     * @param key any key, even one outside this view
     * @return from 0 to the size
     * @throws NullPointerException if the key is null
     * @throws ClassCastException if it cannot be compared with the keys
     */
    public int rank(K key) {
        return Ranks.rank(range, key);
    }

    /**
     * Returns the entry with the given number of keys before it. O(log n) once counted.
     *
     * @param index from 0 up to but excluding the size
     * @return the entry
     * @throws IndexOutOfBoundsException if there is no such entry
     */
    public Map.Entry<K, V> entryAt(int index) {
        return Ranks.entryAt(range, index);
    }

    /** Returns the exact number of entries. O(log n) once counted. */
    @Override
    public int size() {
        return range.size();
    }

    /** Tells whether there is no entry. O(log n). */
    @Override
    public boolean isEmpty() {
        return range.isEmpty();
    }

    /** Returns the value of a key, or null. O(log n). */
    @Override
    public @Nullable V get(Object key) {
        return range.get(key);
    }

    /** Tells whether a key has a value. O(log n). */
    @Override
    public boolean containsKey(Object key) {
        return range.get(key) != null;
    }

    /** Tells whether some key has an equal value. O(n). */
    @Override
    public boolean containsValue(Object value) {
        return values().contains(value);
    }

    /** Passes each entry to the action, in order. O(n). */
    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        new Walk(range).forEachEntry(Objects.requireNonNull(action, "action"));
    }

    /** Returns the order of the keys, or null for their natural order. O(1). */
    @Override
    public @Nullable Comparator<? super K> comparator() {
        return range.comparator();
    }

    /** Returns the first key, and throws if there is none. O(log n). */
    @Override
    public K firstKey() {
        return Range.keyOrThrow(range.first());
    }

    /** Returns the first entry, or null. O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> firstEntry() {
        return range.first();
    }

    /** Returns the last key, and throws if there is none. O(log n). */
    @Override
    public K lastKey() {
        return Range.keyOrThrow(range.last());
    }

    /** Returns the last entry, or null. O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> lastEntry() {
        return range.last();
    }

    /** Returns the last entry before a key, or null. O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> lowerEntry(K key) {
        return range.before(key, false);
    }

    /** Returns the last key before a key, or null. O(log n). */
    @Override
    public @Nullable K lowerKey(K key) {
        return Range.keyOrNull(lowerEntry(key));
    }

    /** Returns the last entry at or before a key, or null. O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> floorEntry(K key) {
        return range.before(key, true);
    }

    /** Returns the last key at or before a key, or null. O(log n). */
    @Override
    public @Nullable K floorKey(K key) {
        return Range.keyOrNull(floorEntry(key));
    }

    /** Returns the first entry at or after a key, or null. O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> ceilingEntry(K key) {
        return range.after(key, true);
    }

    /** Returns the first key at or after a key, or null. O(log n). */
    @Override
    public @Nullable K ceilingKey(K key) {
        return Range.keyOrNull(ceilingEntry(key));
    }

    /** Returns the first entry after a key, or null. O(log n). */
    @Override
    public Map.@Nullable Entry<K, V> higherEntry(K key) {
        return range.after(key, false);
    }

    /** Returns the first key after a key, or null. O(log n). */
    @Override
    public @Nullable K higherKey(K key) {
        return Range.keyOrNull(higherEntry(key));
    }

    /** Returns the part with the keys between two. O(1). */
    @Override
    public MapSnapshot<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        return new MapSnapshot<>(range.sub(from, fromInclusive, to, toInclusive));
    }

    /** Returns the part with the keys from one up to but excluding another. O(1). */
    @Override
    public MapSnapshot<K, V> subMap(K from, K to) {
        return subMap(from, true, to, false);
    }

    /** Returns the part with the keys up to the given one. O(1). */
    @Override
    public MapSnapshot<K, V> headMap(K to, boolean inclusive) {
        return new MapSnapshot<>(range.head(to, inclusive));
    }

    /** Returns the part with the keys before the given one. O(1). */
    @Override
    public MapSnapshot<K, V> headMap(K to) {
        return headMap(to, false);
    }

    /** Returns the part with the keys from the given one on. O(1). */
    @Override
    public MapSnapshot<K, V> tailMap(K from, boolean inclusive) {
        return new MapSnapshot<>(range.tail(from, inclusive));
    }

    /** Returns the part with the keys at or after the given one. O(1). */
    @Override
    public MapSnapshot<K, V> tailMap(K from) {
        return tailMap(from, true);
    }

    /** Returns this snapshot in reverse order, in which ranks count from the other end. O(1). */
    @Override
    public MapSnapshot<K, V> descendingMap() {
        return new MapSnapshot<>(range.reversed());
    }

    /** Returns the keys. O(1). */
    @Override
    public SetSnapshot<K> keySet() {
        return new SetSnapshot<>(range);
    }

    /** Returns the keys. O(1). */
    @Override
    public SetSnapshot<K> navigableKeySet() {
        return keySet();
    }

    /** Returns the keys in reverse order. O(1). */
    @Override
    public SetSnapshot<K> descendingKeySet() {
        return keySet().descendingSet();
    }

    /** Returns the values, in the order of their keys. O(1). */
    @Override
    public Collection<V> values() {
        Collection<V> view = values;
        if (view == null) {
            view = Collections.unmodifiableCollection(new ValueCollection<>(range));
            values = view;
        }
        return view;
    }

    /** Returns the entries, in order. O(1). */
    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return Collections.unmodifiableSet(new EntrySet<>(range));
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V put(K key, V value) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public void putAll(Map<? extends K, ? extends V> entries) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V putIfAbsent(K key, V value) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V remove(Object key) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public boolean remove(Object key, Object value) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V replace(K key, V value) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public Map.Entry<K, V> pollFirstEntry() {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public Map.Entry<K, V> pollLastEntry() {
        throw immutable();
    }

    /** Throws {@link UnsupportedOperationException}. */
    @Override
    public void clear() {
        throw immutable();
    }

    /**
     * Writes this snapshot.
     *
     * @param out the stream
     * @throws IOException if it cannot be written
     * @serialData a versioned proxy for the order, the bounds, and only the entries that are between them
     */
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        RangeForm.writeSnapshot(out, range, true);
    }

    /**
     * Reads a snapshot.
     *
     * @param in the stream
     * @throws IOException if it cannot be read or is not valid
     * @throws ClassNotFoundException if it names an unknown class
     */
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        // It is empty meanwhile, for the sake of whatever in it refers back to it.
        range = new Range<>(Tree.EMPTY_SNAPSHOT);
        in.defaultReadObject();
        range = RangeForm.readSnapshot(in);
        values = null;
        VarHandle.storeStoreFence();
    }
}
