package io.polylog.sorted;

import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries of a range, as a view. */
final class EntrySet<K, V> extends AbstractSet<Map.Entry<K, V>> {
    private final Range<K, V> range;

    EntrySet(Range<K, V> range) {
        this.range = range;
    }

    @Override
    public Iterator<Map.Entry<K, V>> iterator() {
        return new Cursor.Entries<>(range);
    }

    @Override
    public Spliterator<Map.Entry<K, V>> spliterator() {
        return RangeSpliterator.ofEntries(range);
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        if (!(candidate instanceof Map.Entry<?, ?> entry)) {
            return false;
        }
        V value = range.get(entry.getKey());
        return value != null && value.equals(entry.getValue());
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        return candidate instanceof Map.Entry<?, ?> entry && range.remove(entry.getKey(), entry.getValue());
    }

    /** Spares an entry whose value has changed since the filter saw it. */
    @Override
    public boolean removeIf(Predicate<? super Map.Entry<K, V>> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (Map.Entry<K, V> entry : this) {
            changed |= filter.test(entry) && remove(entry);
        }
        return changed;
    }

    @Override
    public boolean removeAll(Collection<?> unwanted) {
        return size() > unwanted.size() ? super.removeAll(unwanted) : removeEach(unwanted::contains);
    }

    @Override
    public boolean retainAll(Collection<?> wanted) {
        return removeEach(Predicate.not(wanted::contains));
    }

    /** As {@link #removeIf}, but for which method of a subclass it calls. */
    boolean removeEach(Predicate<? super Map.Entry<K, V>> filter) {
        boolean changed = false;
        for (Map.Entry<K, V> entry : this) {
            changed |= filter.test(entry) && range.removeSeen(entry.getKey(), entry.getValue());
        }
        return changed;
    }

    @Override
    public int size() {
        return range.size();
    }

    @Override
    public boolean isEmpty() {
        return range.isEmpty();
    }

    @Override
    public void clear() {
        range.clear();
    }
}
