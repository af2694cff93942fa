package io.polylog.sorted;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.lang.invoke.VarHandle;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free sorted set on a balanced tree, which stands in for {@link java.util.concurrent.ConcurrentSkipListSet}.
 *
 * <pre>{@code
 * NavigableSet<Integer> free = new ChromaticTreeSet<>(List.of(80, 443, 8080, 8443));
 * Integer port = free.tailSet(1024, true).pollFirst(); // 8080, and no other thread gets it
 * }</pre>
 *
 * <p>Its elements are the keys of a {@link ChromaticTreeMap}, and all that is said there of progress, cost, iterators
 * and keys holds here. In particular an element must not be null.
 *
 * @param <E> the type of the elements
 */
public class ChromaticTreeSet<E> extends AbstractSet<E>
        implements NavigableSet<E>, NavigableViews<E>, Cloneable, Serializable {
    private static final long serialVersionUID = 1;

    /** The elements, their order and the bounds of a view, written through versioned proxies. Final but for clone. */
    private Range<E, ?> range;

    /** False for the key set of a map. Otherwise every value in the tree is {@code Boolean.TRUE}. */
    private final boolean canAdd;

    /** Creates an empty set in the natural order of its elements. */
    public ChromaticTreeSet() {
        this(Range.<E, Boolean>ofNewTree(null), true);
    }

    /**
     * Creates an empty set.
     *
     * @param comparator the order of the elements, or null for their natural order
     */
    public ChromaticTreeSet(@Nullable Comparator<? super E> comparator) {
        this(Range.<E, Boolean>ofNewTree(comparator), true);
    }

    /**
     * Creates a set of the given elements in their natural order, in O(n log n).
     *
     * @param source the elements
     * @throws NullPointerException if the source or an element is null
     * @throws ClassCastException if the elements cannot be compared
     */
    @SuppressWarnings("this-escape") // The skip list calls addAll here too.
    public ChromaticTreeSet(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    /**
     * Creates a set with the elements and the order of a sorted set, in O(n).
     *
     * @param source the elements and their order
     * @throws NullPointerException if the source or an element is null
     * @throws IllegalArgumentException if the source breaks its own order
     */
    @SuppressWarnings("this-escape") // The skip list calls addAll here too, which only a subclass can tell.
    public ChromaticTreeSet(SortedSet<E> source) {
        this(source.comparator());
        if (getClass() != ChromaticTreeSet.class) {
            addAll(source);
            return;
        }
        TreeBuilder builder = new TreeBuilder(range.tree);
        source.forEach(element -> builder.addChecked(element, true));
        builder.build();
    }

    ChromaticTreeSet(Range<E, ?> range, boolean canAdd) {
        this.range = range;
        this.canAdd = canAdd;
        // As a final field would, this makes the set safe to publish through a race.
        VarHandle.storeStoreFence();
    }

    /** Tells whether an element is present. Atomic and lock-free: O(log n). */
    @Override
    public boolean contains(Object element) {
        return range.contains(element);
    }

    /** Adds an element if it is absent, and tells whether it was. Atomic and lock-free: O(log n). */
    @Override
    @SuppressWarnings("unchecked")
    public boolean add(E element) {
        if (!canAdd) {
            throw new UnsupportedOperationException("a map's key set has no value to give a new key");
        }
        return ((Range<E, Boolean>) range).putIfAbsent(element, true) == null;
    }

    /** Removes an element, and tells whether it was present. Atomic and lock-free: O(log n). */
    @Override
    public boolean remove(Object element) {
        return range.remove(element) != null;
    }

    /**
     * Removes each of the given elements. Lock-free, and atomic for each: O(log n) an element, though a map's key set
     * may walk all its keys instead.
     */
    @Override
    public boolean removeAll(Collection<?> elements) {
        if (!canAdd) {
            // The JDK's key sets and its set differ here, in whose idea of equality they use.
            return super.removeAll(elements);
        }
        boolean changed = false;
        for (Object element : elements) {
            changed |= remove(element);
        }
        return changed;
    }

    /**
     * Returns the number of elements. Wait-free and O(1), but not atomic: it is exact when no update is in progress,
     * and never negative. A view with a bound counts its elements instead, which is lock-free.
     */
    @Override
    public int size() {
        return range.size();
    }

    /** Tells whether there is no element. Atomic and lock-free: O(log n). */
    @Override
    public boolean isEmpty() {
        return range.isEmpty();
    }

    /** Removes all elements. Lock-free, not atomic: O(n). */
    @Override
    public void clear() {
        range.clear();
    }

    /** Returns a weakly consistent, lock-free iterator. Lock-free: O(log n). */
    @Override
    public Iterator<E> iterator() {
        return new Cursor.Keys<>(range);
    }

    /** Returns a weakly consistent, lock-free iterator in reverse order. Lock-free: O(log n). */
    @Override
    public Iterator<E> descendingIterator() {
        return new Cursor.Keys<>(range.reversed());
    }

    /**
     * Returns a weakly consistent, lock-free spliterator, which splits in O(log n). It is CONCURRENT, NONNULL,
     * DISTINCT, SORTED and ORDERED, and not SIZED. Wait-free: O(1).
     */
    @Override
    public Spliterator<E> spliterator() {
        return RangeSpliterator.ofKeys(range);
    }

    /** Returns the order of the elements, or null for their natural order. Wait-free: O(1). */
    @Override
    public @Nullable Comparator<? super E> comparator() {
        return range.comparator();
    }

    /** Returns the first element, and throws if there is none. Atomic and lock-free: O(log n). */
    @Override
    public E first() {
        return Range.keyOrThrow(range.first());
    }

    /** Removes and returns the first element, or returns null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable E pollFirst() {
        return Range.keyOrNull(range.pollFirst());
    }

    /** Returns the last element, and throws if there is none. Atomic and lock-free: O(log n). */
    @Override
    public E last() {
        return Range.keyOrThrow(range.last());
    }

    /** Removes and returns the last element, or returns null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable E pollLast() {
        return Range.keyOrNull(range.pollLast());
    }

    /** Returns the last element before the given one, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable E lower(E element) {
        return Range.keyOrNull(range.before(element, false));
    }

    /** Returns the last element at or before the given one, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable E floor(E element) {
        return Range.keyOrNull(range.before(element, true));
    }

    /** Returns the first element at or after the given one, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable E ceiling(E element) {
        return Range.keyOrNull(range.after(element, true));
    }

    /** Returns the first element after the given one, or null. Atomic and lock-free: O(log n). */
    @Override
    public @Nullable E higher(E element) {
        return Range.keyOrNull(range.after(element, false));
    }

    /** Returns a view of the elements between two. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        return new ChromaticTreeSet<>(range.sub(from, fromInclusive, to, toInclusive), canAdd);
    }

    /** Returns a view of the elements from one up to but excluding another. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<E> subSet(E from, E to) {
        return subSet(from, true, to, false);
    }

    /** Returns a view of the elements up to the given one. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<E> headSet(E to, boolean inclusive) {
        return new ChromaticTreeSet<>(range.head(to, inclusive), canAdd);
    }

    /** Returns a view of the elements before the given one. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<E> headSet(E to) {
        return headSet(to, false);
    }

    /** Returns a view of the elements from the given one on. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<E> tailSet(E from, boolean inclusive) {
        return new ChromaticTreeSet<>(range.tail(from, inclusive), canAdd);
    }

    /** Returns a view of the elements at or after the given one. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<E> tailSet(E from) {
        return tailSet(from, true);
    }

    /** Returns a view in reverse order, which is as fast as this set. Wait-free: O(1). */
    @Override
    public ChromaticTreeSet<E> descendingSet() {
        return new ChromaticTreeSet<>(range.reversed(), canAdd);
    }

    /** Tells whether the argument is a set, and each contains all of the other. Lock-free, not atomic: O(n log n). */
    @Override
    public boolean equals(@Nullable Object other) {
        try {
            return other == this || (other instanceof Set<?> set && containsAll(set) && set.containsAll(this));
        } catch (ClassCastException | NullPointerException incomparable) {
            return false;
        }
    }

    /** Returns the sum of the elements' hash codes. Lock-free and weakly consistent: O(n). */
    @Override
    public int hashCode() {
        return stream().mapToInt(Object::hashCode).sum();
    }

    /**
     * Returns this set, or this view, as it was at one instant of the call. Atomic and lock-free: O(1), and O(log n)
     * for a view with a bound. There is nothing to close.
     *
     * @return an immutable set that also knows each element's rank
     */
    public SetSnapshot<E> snapshot() {
        return new SetSnapshot<>(range.snapshot());
    }

    /** Returns a new set of the same class, with the same order and elements. Atomic and lock-free: O(n). */
    @Override
    @SuppressWarnings("unchecked")
    public ChromaticTreeSet<E> clone() {
        if (!canAdd) {
            return new ChromaticTreeSet<>(snapshot());
        }
        try {
            ChromaticTreeSet<E> copy = (ChromaticTreeSet<E>) super.clone();
            copy.range = range.copy();
            VarHandle.storeStoreFence();
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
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
        in.defaultReadObject();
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
