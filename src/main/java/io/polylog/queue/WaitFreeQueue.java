package io.polylog.queue;

import io.polylog.queue.Request.Kind;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded first-in-first-out queue in which no thread can be starved, with the contract of {@link
 * java.util.concurrent.ConcurrentLinkedQueue}.
 *
 * <pre>{@code
 * Queue<String> jobs = new WaitFreeQueue<>();
 * new Thread(() -> jobs.offer("resize")).start();
 * String job = jobs.poll(); // "resize", or null if the other thread has not got there yet
 * }</pre>
 *
 * <p>{@link #offer}, {@link #poll}, {@link #peek} and {@link #isEmpty}, and with them {@code add}, {@code remove()} and
 * {@code element}, are linearizable and wait-free. Without contention an offer or poll is one CAS. With k contending
 * threads and q elements it takes at most O(log k) CAS instructions and O(log² k + log q) time, if their ids are
 * about consecutive; otherwise read log k as the lesser of k and the logarithm of the largest id. Any thread may call
 * any method; none registers. The algorithm is Naderibeni and Ruppert's, behind a fast path.
 *
 * <p>All other methods are at least lock-free. {@link #addAll}, {@link #clear}, {@link #drainTo} and {@link
 * #remove(Object)} are atomic. Those that walk the queue, such as {@code toArray}, {@code forEach} and {@link
 * #removeIf}, take O(q) time and are weakly consistent, like its iterators.
 *
 * <p>Null elements are refused. What a thread does before it adds an element <i>happens-before</i> what another does
 * after it reads or removes that element. The queue keeps no reference to an element that has left it.
 *
 * <p>A thread that stops or dies in a method holds up no other. If it dies of an {@link Error}, its operation may still
 * take effect, once and possibly later.
 *
 * @param <E> the type of the elements
 */
public final class WaitFreeQueue<E> extends AbstractQueue<E> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    private final transient QueueCore core;

    /**
     * The ends of a recent state, which save a first attempt two dependent loads. Either may be stale, but an end that
     * has left the root is full, exhausted or sealed, so an attempt on it fails.
     */
    private transient volatile Back back;

    private transient volatile Front front;

    /** Creates an empty queue. */
    public WaitFreeQueue() {
        this(Settings.DEFAULT);
    }

    /**
     * Creates a queue with the elements of a collection, in the order of its iterator.
     *
     * @param elements the first elements
     * @throws NullPointerException if the collection or an element is null
     */
    public WaitFreeQueue(Collection<? extends E> elements) {
        this();
        for (E element : elements) {
            offer(element);
        }
    }

    WaitFreeQueue(Settings settings) {
        core = new QueueCore(settings);
        State state = core.loadLinked();
        back = state.back;
        front = state.front;
    }

    /**
     * Adds an element at the tail. Atomic and wait-free: one CAS without contention, O(log² k + log q) with it.
     *
     * @return true, since the queue is unbounded
     * @throws NullPointerException if the element is null
     */
    @Override
    public boolean offer(E element) {
        Objects.requireNonNull(element, "element");
        Back end = back;
        int index = end.hint();
        boolean atLimit = index >= end.limit;
        if (!atLimit && end.tryPut(index, element)) {
            return true;
        }
        long position = core.offer(element, atLimit);
        updateEnds();
        return position != Request.REJECTED;
    }

    /**
     * Removes and returns the head, or returns null if the queue is empty. Atomic and wait-free: one CAS without
     * contention, O(log² k + log q) with it.
     */
    @Override
    public @Nullable E poll() {
        return head(Kind.POLL);
    }

    /**
     * Returns the head, or null if the queue is empty. Atomic and wait-free: usually three reads, and O(log² k + log q) under contention.
     */
    @Override
    public @Nullable E peek() {
        return head(Kind.PEEK);
    }

    /** Tells whether the queue is empty. Atomic and wait-free, at the cost of {@link #peek}. */
    @Override
    public boolean isEmpty() {
        return peek() == null;
    }

    /**
     * Returns the number of elements, or {@link Integer#MAX_VALUE} if there are more. Wait-free and O(1). It is exact,
     * except that an element added or removed during the call may or may not count.
     */
    @Override
    public int size() {
        return (int) Math.min(core.size(), Integer.MAX_VALUE);
    }

    /**
     * Adds the elements of a collection at the tail, in order and with no other between them. Atomic and lock-free: O(m
     * log q) for m elements at worst.
     *
     * @throws NullPointerException if the collection or an element is null; nothing is added then
     * @throws IllegalArgumentException if the collection is this queue
     */
    @Override
    public boolean addAll(Collection<? extends E> elements) {
        requireOther(elements, this);
        Object[] array = elements.toArray();
        for (Object element : array) {
            Objects.requireNonNull(element, "element");
        }
        if (array.length > 0) {
            Edits.append(core, array);
            updateEnds();
        }
        return array.length > 0;
    }

    /** Removes all elements. Atomic and lock-free; it then takes O(q) time to let go of them. */
    @Override
    public void clear() {
        Edits.removeFirst(core, Long.MAX_VALUE).markAll(Slots.TAKEN);
        updateEnds();
    }

    /**
     * Moves all elements to a collection, as {@link #drainTo(Collection, int)} does.
     *
     * @param sink where to add the elements
     * @return the number of elements moved
     */
    public int drainTo(Collection<? super E> sink) {
        return drainTo(sink, Integer.MAX_VALUE);
    }

    /**
     * Removes up to {@code limit} elements from the head in one atomic step, and then adds them to a collection in order.
     * Lock-free: O(m log m + log q) for m elements at worst.
     *
     * <p>If the collection throws, the elements that it has not accepted go back to the head of the queue, in order.
     * Other threads may have polled later ones by then, and older iterators take them to be gone. Putting them back
     * needs a little memory, and they are lost if there is none.
     *
     * @param sink where to add the elements
     * @param limit the most elements to move
     * @return the number of elements moved
     * @throws NullPointerException if the collection is null
     * @throws IllegalArgumentException if the collection is this queue
     */
    @SuppressWarnings("unchecked")
    public int drainTo(Collection<? super E> sink, int limit) {
        requireOther(sink, this);
        Rope removed = Edits.removeFirst(core, limit);
        int moved = 0;
        try {
            while (moved < removed.size) {
                Rope.Slice slice = removed.drop(moved).first();
                for (int index = 0; index < slice.size; index++, moved++) {
                    sink.add((E) slice.get(index));
                    Slots.mark(slice.slots, slice.from + index, Slots.TAKEN);
                }
            }
        } finally {
            if (moved < removed.size) {
                Edits.putBack(core, removed.drop(moved));
            }
        }
        updateEnds();
        return moved;
    }

    /** Tells whether an element equals the argument; false for null. Atomic, lock-free and O(q). */
    @Override
    public boolean contains(@Nullable Object wanted) {
        return wanted != null && super.contains(wanted);
    }

    /** Removes the first element that equals the argument; false for null. Atomic, lock-free and O(q). */
    @Override
    public boolean remove(@Nullable Object wanted) {
        if (wanted == null) {
            return false;
        }
        for (Scan<E> scan = new Scan<>(core); scan.hasNext(); ) {
            if (wanted.equals(scan.next()) && scan.tryRemove()) {
                return true;
            }
        }
        return false;
    }

    /** Removes the elements that match, one at a time. Lock-free: O(q), and O(log q) for each that goes. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (Scan<E> scan = new Scan<>(core); scan.hasNext(); ) {
            changed |= filter.test(scan.next()) && scan.tryRemove();
        }
        return changed;
    }

    /** Removes the elements that a collection contains, as {@link #removeIf} does. */
    @Override
    public boolean removeAll(Collection<?> unwanted) {
        return removeIf(unwanted::contains);
    }

    /** Removes the elements that a collection does not contain, as {@link #removeIf} does. */
    @Override
    public boolean retainAll(Collection<?> wanted) {
        return removeIf(Predicate.not(wanted::contains));
    }

    /**
     * Returns a weakly consistent iterator, from head to tail. It returns each element that stays in the queue exactly
     * once, and may return later additions. Its methods are lock-free; {@code remove} takes O(log q) time. An old
     * iterator does not keep the queue's old contents alive.
     */
    @Override
    public Iterator<E> iterator() {
        return new Scan<>(core);
    }

    /** Returns a weakly consistent spliterator that is ORDERED, NONNULL and CONCURRENT, and splits off batches. */
    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliteratorUnknownSize(
                iterator(), Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    @SuppressWarnings("unchecked")
    private @Nullable E head(Kind kind) {
        Front end = front;
        long cursor = end.cursor();
        boolean atLimit = cursor >= end.limit;
        Object head = atLimit ? Slots.SEAL : end.tryHead(cursor, kind);
        if (Slots.isMark(head)) {
            head = core.head(kind, atLimit && cursor <= end.end);
            updateEnds();
        }
        return (E) head;
    }

    private void updateEnds() {
        State state = core.loadLinked();
        if (back != state.back) {
            back = state.back;
        }
        if (front != state.front) {
            front = state.front;
        }
    }

    static void requireOther(Collection<?> argument, Collection<?> receiver) {
        if (Objects.requireNonNull(argument, "collection") == receiver) {
            throw new IllegalArgumentException("the collection is this queue");
        }
    }

    /**
     * Writes a versioned proxy that holds only the elements. They must not refer back to this queue.
     *
     * @return the proxy
     */
    @Serial
    private Object writeReplace() {
        return new SerializedQueue(toArray(), SerializedQueue.NOT_PARKING);
    }

    /**
     * Refuses a stream that bypasses the proxy.
     *
     * @param in the stream
     * @throws InvalidObjectException always
     */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a WaitFreeQueue is read through its proxy");
    }
}
