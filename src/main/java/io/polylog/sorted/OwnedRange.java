package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The range of a view of a subclass. As the skip list's views do, it reads and changes entries by key through the map's
 * own methods, so that an override sees them.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
final class OwnedRange<K, V> extends Range<K, V> {
    private static final long serialVersionUID = 1;

    private final transient ChromaticTreeMap<K, V> owner;

    OwnedRange(ChromaticTreeMap<K, V> owner, Range<K, V> range) {
        super(range.tree, range.start, range.end, range.forward);
        this.owner = owner;
    }

    @Override
    Range<K, V> view(Bound from, Bound to, Side toward) {
        return new OwnedRange<>(owner, super.view(from, to, toward));
    }

    @Override
    @Nullable
    V get(Object key) {
        return covers(key) ? owner.get(key) : null;
    }

    @Override
    boolean contains(Object key) {
        return covers(key) && owner.containsKey(key);
    }

    @Override
    @Nullable
    V put(K key, V value) {
        requireCovered(key);
        return owner.put(key, value);
    }

    @Override
    @Nullable
    V putIfAbsent(K key, V value) {
        requireCovered(key);
        return owner.putIfAbsent(key, value);
    }

    @Override
    @Nullable
    V remove(Object key) {
        return covers(key) ? owner.remove(key) : null;
    }

    @Override
    boolean remove(Object key, @Nullable Object expected) {
        return covers(key) && owner.remove(key, expected);
    }

    @Override
    boolean removeSeen(Object key, Object value) {
        return remove(key) != null;
    }

    @Override
    @Nullable
    V replace(K key, V value) {
        requireCovered(key);
        return owner.replace(key, value);
    }

    @Override
    boolean replace(K key, V expected, V next) {
        requireCovered(key);
        return owner.replace(key, expected, next);
    }

    @Override
    @Nullable
    V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        while (true) {
            V value = get(key);
            V next = function.apply(key, value);
            if (tryStore(key, value, next)) {
                return next;
            }
        }
    }

    private boolean tryStore(K key, @Nullable V value, @Nullable V next) {
        if (value == null) {
            return next == null || putIfAbsent(key, next) == null;
        }
        return next == null ? remove(key, value) : replace(key, value, next);
    }

    @Override
    int size() {
        return isWhole() ? owner.size() : super.size();
    }

    @Override
    boolean isEmpty() {
        return isWhole() ? owner.isEmpty() : super.isEmpty();
    }

    @Override
    void clear() {
        if (isWhole()) {
            owner.clear();
        } else {
            new Walk(ascending()).forEachEntry((key, value) -> owner.remove(key));
        }
    }

    @Override
    Map.@Nullable Entry<K, V> pollFirst() {
        return isWhole() ? owner.pollFirstEntry() : super.pollFirst();
    }

    @Override
    Map.@Nullable Entry<K, V> pollLast() {
        return isWhole() ? owner.pollLastEntry() : super.pollLast();
    }

    private Object writeReplace() {
        return new Form(owner, of(tree));
    }

    /** The serialization proxy. Its version is that of its two fields' forms. */
    private static final class Form implements Serializable {
        private static final long serialVersionUID = 1;

        private final ChromaticTreeMap<?, ?> owner;
        private Range<?, ?> range;

        Form(ChromaticTreeMap<?, ?> owner, Range<?, ?> range) {
            this.owner = owner;
            this.range = range;
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            if (owner == null || range == null) {
                throw new InvalidObjectException("a view of a subclass has no map, or no contents");
            }
            // The subclass's own proxy may have rebuilt it on another tree. In a cycle it has none yet.
            Tree tree = owner.treeIfRead();
            range = tree == null ? range : range.of(tree);
            TreeForm.checkAtTheEnd(in, this::check);
        }

        private void check() {
            if (!owner.isOwnerOf(range.tree)) {
                throw new IllegalArgumentException("a view's entries are not those of its map");
            }
            RangeForm.checkBounds(range);
        }

        @SuppressWarnings("unchecked")
        private Object readResolve() {
            return new OwnedRange<>((ChromaticTreeMap<Object, Object>) owner, (Range<Object, Object>) range);
        }
    }
}
