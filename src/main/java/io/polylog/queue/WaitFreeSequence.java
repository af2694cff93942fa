package io.polylog.queue;

import java.util.AbstractList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * An append-only log, in which each element learns its index. This is the sequence of Naderibeni and Ruppert, on the
 * same block tree as {@link WaitFreeQueue}.
 *
 * <pre>{@code
 * WaitFreeSequence<String> log = new WaitFreeSequence<>();
 * int index = log.append("opened");
 * String event = log.get(index); // "opened", from any thread and for ever
 * }</pre>
 *
 * <p>{@link #append}, {@link #get} and {@link #size} are linearizable and wait-free. Indices have no holes: once an
 * append has returned, every lower index can be read. What a thread does before it appends an element
 * <i>happens-before</i> what another does after it gets that element. Null elements are refused.
 *
 * @param <E> the type of the elements
 */
public final class WaitFreeSequence<E> {
    /**
     * A queue that nobody polls. A dummy element occupies its front for good, so all others are in the back or in the
     * middle.
     */
    private final QueueCore core;

    /** The back of a recent state. One that has left the root is full or sealed. Null while there is no fast path. */
    private volatile @Nullable DenseBack back;

    /** Creates an empty sequence. */
    public WaitFreeSequence() {
        this(Settings.DEFAULT.withCapacity(Integer.MAX_VALUE));
    }

    WaitFreeSequence(Settings settings) {
        core = new QueueCore(settings.withCapacity(settings.capacity() + 1).asDense());
        Edits.append(core, new Object[] {new Object()});
    }

    /**
     * Adds an element at the end. Atomic and wait-free: usually one CAS, and as {@link WaitFreeQueue#offer} at worst.
     *
     * @param element what to add
     * @return its index, from 0
     * @throws NullPointerException if the element is null
     * @throws IllegalStateException if the sequence holds {@link Integer#MAX_VALUE} elements
     */
    public int append(E element) {
        Objects.requireNonNull(element, "element");
        DenseBack end = back;
        if (end != null) {
            int slot = end.counter.filled();
            if (end.tryAppend(slot, element)) {
                return indexOf(end, slot);
            }
        }
        long index = core.append(element) - 1;
        State state = core.loadLinked();
        if (state.settings.retries() > 0 && state.back != end) {
            back = backOf(state);
        }
        if (index < 0) {
            throw new IllegalStateException("the sequence is full at " + size() + " elements");
        }
        return (int) index;
    }

    /**
     * Returns an element. Atomic, wait-free and O(log q).
     *
     * @param index the element's index
     * @return the element
     * @throws IndexOutOfBoundsException if no element has that index yet
     */
    @SuppressWarnings("unchecked")
    public E get(int index) {
        State state = core.loadLinked();
        if (index >= 0 && index < state.middle.size) {
            return (E) state.middle.get(index);
        }
        DenseBack end = backOf(state);
        Objects.checkIndex(index, indexOf(end, end.appended()));
        return (E) Objects.requireNonNull(Slots.read(end.slots, index - indexOf(end, 0)));
    }

    /**
     * Returns the number of elements. Atomic, wait-free and O(1).
     *
     * @return the index that the next element will get
     */
    public int size() {
        DenseBack end = backOf(core.loadLinked());
        return indexOf(end, end.appended());
    }

    /**
     * Returns a read-only view that grows with this sequence. Its {@code get}, {@code size} and iterators are
     * wait-free, and an append never makes them throw.
     *
     * @return the view
     */
    public List<E> asList() {
        return Collections.unmodifiableList(new View());
    }

    /** Returns the elements as a list prints them. O(q log q). */
    @Override
    public String toString() {
        return asList().toString();
    }

    private static DenseBack backOf(State state) {
        return (DenseBack) state.back;
    }

    /** Returns the index of the element in a slot of a back. The dummy has none. */
    private static int indexOf(DenseBack end, int slot) {
        return (int) (end.base + slot - 1);
    }

    private final class View extends AbstractList<E> implements RandomAccess {
        @Override
        public E get(int index) {
            return WaitFreeSequence.this.get(index);
        }

        @Override
        public int size() {
            return WaitFreeSequence.this.size();
        }
    }
}
