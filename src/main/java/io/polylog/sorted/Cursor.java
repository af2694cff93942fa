package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A weakly consistent iterator over a range. It only steps through the runs of a {@link LeafWalk} and never passes
 * itself on, so that in a loop the compiler can keep it in registers.
 */
abstract class Cursor<K, V, T> implements Iterator<T> {
    private final Range<K, V> range;
    private final LeafWalk walk;
    private final int step;

    private Leaf leaf = Leaf.EMPTY;
    private int position;

    /** The position just beyond the current run. */
    private int stop;

    private boolean hasMovedInRun;

    /** The last key of the previous run, if any. */
    private @Nullable Object keyBeforeRun;

    private boolean canRemove;

    Cursor(Range<K, V> range) {
        this.range = range;
        walk = new LeafWalk(range);
        step = range.forward == Side.RIGHT ? 1 : -1;
    }

    @Override
    public final boolean hasNext() {
        return position != stop || nextRun();
    }

    @Override
    public final void remove() {
        Object key = lastKey();
        if (!canRemove || key == null) {
            throw new IllegalStateException("remove() must follow a call of next()");
        }
        range.remove(key);
        canRemove = false;
    }

    /** Returns the start of what this cursor has not yet returned. */
    final Bound remaining() {
        Object key = lastKey();
        return key == null ? range.start : new Bound(key, false);
    }

    final void forEachEntry(BiConsumer<? super K, ? super V> action) {
        while (hasNext()) {
            advance();
            action.accept(key(), value());
        }
    }

    final void advance() {
        // Not hasNext(): in a for-each loop this call of nextRun() never runs, so the compiler keeps next() tiny.
        if (position == stop && !nextRun()) {
            throw new NoSuchElementException("the iteration has ended");
        }
        position += step;
        hasMovedInRun = true;
        canRemove = true;
    }

    @SuppressWarnings("unchecked")
    final K key() {
        return (K) leaf.key(position - step);
    }

    @SuppressWarnings("unchecked")
    final V value() {
        return (V) leaf.value(position - step);
    }

    private @Nullable Object lastKey() {
        return hasMovedInRun ? key() : keyBeforeRun;
    }

    private boolean nextRun() {
        keyBeforeRun = lastKey();
        hasMovedInRun = false;
        boolean found = walk.advance();
        leaf = walk.leaf;
        if (found) {
            position = walk.first;
            stop = walk.last + step;
        }
        return found;
    }

    // A class each, rather than a function, so that the compiler sees through next() whatever else a program iterates.

    static final class Keys<K, V> extends Cursor<K, V, K> {
        Keys(Range<K, V> range) {
            super(range);
        }

        @Override
        public K next() {
            advance();
            return key();
        }
    }

    static final class Values<K, V> extends Cursor<K, V, V> {
        Values(Range<K, V> range) {
            super(range);
        }

        @Override
        public V next() {
            advance();
            return value();
        }
    }

    static final class Entries<K, V> extends Cursor<K, V, Map.Entry<K, V>> {
        Entries(Range<K, V> range) {
            super(range);
        }

        @Override
        public Map.Entry<K, V> next() {
            advance();
            return new SimpleImmutableEntry<>(key(), value());
        }
    }
}
