package io.polylog.sorted;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The values of a range, as a view. */
final class ValueCollection<K, V> extends AbstractCollection<V> {
    private final Range<K, V> range;

    ValueCollection(Range<K, V> range) {
        this.range = range;
    }

    @Override
    public Iterator<V> iterator() {
        return new Cursor.Values<>(range);
    }

    @Override
    public Spliterator<V> spliterator() {
        return RangeSpliterator.ofValues(range);
    }

    @Override
    public boolean contains(@Nullable Object value) {
        return super.contains(Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean removeIf(Predicate<? super V> filter) {
        Objects.requireNonNull(filter, "filter");
        return new EntrySet<>(range).removeIf(entry -> filter.test(entry.getValue()));
    }

    /** Like the next two, spares an entry whose value has changed since it was tested. */
    @Override
    public boolean remove(@Nullable Object value) {
        for (Map.Entry<K, V> entry : new EntrySet<>(range)) {
            if (Objects.equals(value, entry.getValue()) && range.removeSeen(entry.getKey(), entry.getValue())) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean removeAll(Collection<?> unwanted) {
        return removeEach(unwanted::contains);
    }

    @Override
    public boolean retainAll(Collection<?> wanted) {
        return removeEach(Predicate.not(wanted::contains));
    }

    private boolean removeEach(Predicate<? super V> filter) {
        return new EntrySet<>(range).removeEach(entry -> filter.test(entry.getValue()));
    }

    @Override
    public boolean isEmpty() {
        return range.isEmpty();
    }

    @Override
    public int size() {
        return range.size();
    }

    @Override
    public void clear() {
        range.clear();
    }
}
