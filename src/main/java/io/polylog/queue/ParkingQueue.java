package io.polylog.queue;

import io.polylog.engine.Fields;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.AbstractQueue;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A blocking queue without a lock, unbounded or with an exact capacity, with the contract of {@link
 * java.util.concurrent.LinkedBlockingQueue}. It can also be {@linkplain #close closed}, {@linkplain #setCapacity
 * resized} and {@linkplain #drainTo(Collection, int, long, TimeUnit) awaited in batches}.
 *
 * <pre>{@code
 * ExecutorService pool = new ThreadPoolExecutor(4, 4, 0, TimeUnit.SECONDS, new ParkingQueue<>(10_000));
 * pool.execute(() -> System.out.println("hello"));
 * pool.shutdown();
 * }</pre>
 *
 * <p>It is a {@link WaitFreeQueue} and has its guarantees, bounded or not: {@link #offer(Object)}, {@link #poll()},
 * {@link #peek} and {@link #isEmpty} are linearizable and wait-free, and an offer fails only if at some instant the
 * queue was full or closed. When another thread is waiting they also unpark it, at whatever the JVM takes for that.
 *
 * <p>{@link #put}, {@link #take} and their timed forms are just as wait-free when they need not wait. Otherwise they
 * park, which frees a virtual thread's carrier; while waits are short, they first spin for some microseconds. Waiters
 * are woken in order and keep their places, but a newcomer may overtake them. The thread that ends a wait also does the
 * waking, so if that one is suspended in between, the waiter sleeps on with it.
 *
 * <p>A subclass sees the calls that a subclass of {@code LinkedBlockingQueue} would: {@code add} calls {@code offer},
 * but {@code put} does not.
 *
 * @param <E> the type of the elements
 */
public class ParkingQueue<E> extends AbstractQueue<E> implements BlockingQueue<E>, Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    private static final VarHandle CONSUMERS = Fields.handle(MethodHandles.lookup(), "consumers", Waiters.class);
    private static final VarHandle PRODUCERS = Fields.handle(MethodHandles.lookup(), "producers", Waiters.class);

    static {
        // Not at the first wait: a class whose initializer fails, say for lack of memory, is lost for good.
        Fields.initialize(MethodHandles.lookup(), Waiters.class);
    }

    /** Set once, by a constructor or by readObject. */
    private transient WaitFreeQueue<E> elements;

    /** Null until a thread first waits for an element; never changed afterwards. */
    private transient volatile @Nullable Waiters consumers;

    /** The same, for room. */
    private transient volatile @Nullable Waiters producers;

    /** Creates an empty queue with a capacity of {@link Integer#MAX_VALUE}. */
    public ParkingQueue() {
        this(Integer.MAX_VALUE);
    }

    /**
     * Creates an empty queue. Its memory follows its contents, not its capacity.
     *
     * @param capacity the most elements that it holds
     * @throws IllegalArgumentException if the capacity is not positive
     */
    public ParkingQueue(int capacity) {
        this(capacity, Settings.DEFAULT);
    }

    /**
     * Creates a queue with a capacity of {@link Integer#MAX_VALUE} and the elements of a collection, in the order of
     * its iterator.
     *
     * @param elements the first elements
     * @throws NullPointerException if the collection or an element is null
     */
    public ParkingQueue(Collection<? extends E> elements) {
        this();
        this.elements.addAll(elements);
    }

    ParkingQueue(int capacity, Settings settings) {
        if (capacity <= 0) {
            throw new IllegalArgumentException("the capacity must be positive, but is " + capacity);
        }
        elements = new WaitFreeQueue<>(settings.withCapacity(capacity), this::wake);
        // As for a final field, so that a queue that is published by a race is whole.
        VarHandle.storeStoreFence();
    }

    /** Keeps every element, also beyond the capacity. */
    static <E> ParkingQueue<E> restore(int capacity, Collection<E> contents) {
        ParkingQueue<E> queue = new ParkingQueue<>(capacity);
        queue.elements.addAll(contents);
        return queue;
    }

    /**
     * Adds an element at the tail, by {@link #offer(Object)}. Atomic and wait-free.
     *
     * @throws QueueClosedException if the queue is closed
     * @throws IllegalStateException if the queue is full
     * @throws NullPointerException if the element is null
     */
    @Override
    public boolean add(E element) {
        if (offer(element)) {
            return true;
        }
        throw elements.isClosed() ? new QueueClosedException() : new IllegalStateException("Queue full");
    }

    /**
     * Adds an element at the tail, unless the queue is full or closed. Atomic and wait-free.
     *
     * @throws NullPointerException if the element is null
     */
    @Override
    public boolean offer(E element) {
        return enqueue(element);
    }

    /**
     * Adds an element at the tail. Atomic; blocks while the queue is full, up to the timeout.
     *
     * @return false after the timeout, or as soon as the queue is closed
     * @throws InterruptedException if the thread is interrupted on entry or while it waits; nothing is added then
     * @throws NullPointerException if the element is null
     */
    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerWithin(element, unit.toNanos(timeout));
    }

    /**
     * Adds an element at the tail. Atomic; blocks while the queue is full.
     *
     * @throws QueueClosedException if the queue is closed, on entry or during the wait; nothing is added then
     * @throws InterruptedException if the thread is interrupted on entry or while it waits; nothing is added then
     * @throws NullPointerException if the element is null
     */
    @Override
    public void put(E element) throws InterruptedException {
        if (!offerWithin(element, Waiters.FOREVER)) {
            throw new QueueClosedException();
        }
    }

    /** Removes and returns the head, or returns null if the queue is empty. Atomic and wait-free. */
    @Override
    public @Nullable E poll() {
        return dequeue();
    }

    /**
     * Removes and returns the head. Atomic; blocks while the queue is empty, up to the timeout.
     *
     * @return null after the timeout, or as soon as the queue is closed and empty
     * @throws InterruptedException if the thread is interrupted on entry or while it waits; nothing is removed then
     */
    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return pollWithin(unit.toNanos(timeout));
    }

    /**
     * Removes and returns the head. Atomic; blocks while the queue is empty.
     *
     * @throws QueueClosedException if the queue is closed and empty, on entry or during the wait
     * @throws InterruptedException if the thread is interrupted on entry or while it waits; nothing is removed then
     */
    @Override
    public E take() throws InterruptedException {
        E head = pollWithin(Waiters.FOREVER);
        if (head == null) {
            throw new QueueClosedException();
        }
        return head;
    }

    /** Returns the head, or null if the queue is empty. Atomic and wait-free. */
    @Override
    public @Nullable E peek() {
        return elements.peek();
    }

    /** Tells whether the queue is empty. Atomic and wait-free. */
    @Override
    public boolean isEmpty() {
        // LinkedBlockingQueue asks size(), which a subclass may have overridden. Nobody else need read both ends.
        return getClass() == ParkingQueue.class ? elements.isEmpty() : size() == 0;
    }

    /**
     * Returns a size that the queue had during the call, give or take offers that were in progress. Those never take it
     * above the capacity, but {@link #setCapacity} can. Wait-free: O(1), and as {@link #peek} at worst.
     */
    @Override
    public int size() {
        return elements.size();
    }

    /** Returns the capacity less the {@link #size}, or 0 if that is negative. Wait-free. */
    @Override
    public int remainingCapacity() {
        return Math.max(0, elements.capacity() - elements.size());
    }

    /**
     * Returns the capacity, which is {@link Integer#MAX_VALUE} unless one was given. Atomic, wait-free and O(1).
     *
     * @return the most elements that offers may bring the queue to
     */
    public int capacity() {
        return elements.capacity();
    }

    /**
     * Changes the capacity. Growing wakes blocked producers. Shrinking drops nothing: offers fail until the size is
     * below the new capacity. Atomic and wait-free, as {@link #peek} at worst.
     *
     * @param capacity the most elements that offers may bring the queue to
     * @throws IllegalArgumentException if the capacity is not positive
     */
    public void setCapacity(int capacity) {
        elements.setCapacity(capacity);
        signal(producers);
    }

    /**
     * Refuses all further elements, and ends every wait that can no longer succeed. Each offer comes either before this
     * call, and its element can be taken, or after it, and fails. Consumers get what is left; then {@link #take} throws
     * and timed waits end at once. Closing again does nothing. Atomic and wait-free, as {@link #peek} at worst.
     *
     * <p>A {@link java.util.concurrent.ThreadPoolExecutor} does not expect its queue to close: shut the pool down
     * instead.
     */
    public void close() {
        elements.close();
        signal(producers);
        signal(consumers);
    }

    /**
     * Tells whether the queue is closed. It may still hold elements. Atomic, wait-free and O(1).
     *
     * @return whether {@link #close} has taken effect
     */
    public boolean isClosed() {
        return elements.isClosed();
    }

    /** Moves all elements to a collection, as {@link #drainTo(Collection, int)} does. */
    @Override
    public int drainTo(Collection<? super E> sink) {
        return drainTo(sink, Integer.MAX_VALUE);
    }

    /**
     * Moves elements to a collection, as {@link WaitFreeQueue#drainTo(Collection, int)} does: atomic and lock-free. If
     * the collection throws, what it did not accept goes back to the head, even if producers have used the room since.
     * So each failed drain can take the queue further over its capacity; offers fail until it is below again.
     */
    @Override
    public int drainTo(Collection<? super E> sink, int limit) {
        WaitFreeQueue.requireOther(sink, this);
        return deliver(elements.removeFirst(limit), sink);
    }

    /**
     * Waits for an element, and then moves elements as {@link #drainTo(Collection, int)} does. It does not wait for a
     * full batch. Atomic; blocks while the queue is empty, up to the timeout.
     *
     * @param sink where to add the elements
     * @param limit the most elements to move; if it is not positive, the call returns at once
     * @param timeout how long to wait for the first element
     * @param unit the unit of the timeout
     * @return the number of elements moved: 0 after the timeout, or as soon as the queue is closed and empty
     * @throws InterruptedException if the thread is interrupted on entry or while it waits; nothing is removed then
     * @throws NullPointerException if the collection or the unit is null
     * @throws IllegalArgumentException if the collection is this queue
     */
    public int drainTo(Collection<? super E> sink, int limit, long timeout, TimeUnit unit) throws InterruptedException {
        WaitFreeQueue.requireOther(sink, this);
        long nanos = unit.toNanos(timeout);
        Waiters.requireNotInterrupted();
        Edits.Run batch = tryRemoveFirst(limit);
        if (batch == null && limit > 0 && nanos > 0) {
            batch = consumers().await(() -> tryRemoveFirst(limit), nanos);
        }
        // Out of the line by now, so that a slow collection uses up no other consumer's signal.
        return batch == null ? 0 : deliver(batch, sink);
    }

    /** Removes all elements. Atomic and lock-free. */
    @Override
    public void clear() {
        elements.clear();
        signal(producers);
    }

    /** Tells whether an element equals the argument; false for null. Atomic, lock-free and O(q). */
    @Override
    public boolean contains(@Nullable Object wanted) {
        return elements.contains(wanted);
    }

    /** Removes the first element that equals the argument; false for null. Atomic, lock-free and O(q). */
    @Override
    public boolean remove(@Nullable Object wanted) {
        return madeRoom(elements.remove(wanted));
    }

    /** Removes the elements that match, one at a time. Lock-free: O(q), and at worst O(log q) for each that goes. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return removeMatches(filter);
    }

    /** Removes the elements that a collection contains, as {@link #removeIf} does. */
    @Override
    public boolean removeAll(Collection<?> unwanted) {
        return removeMatches(unwanted::contains);
    }

    /** Removes the elements that a collection does not contain, as {@link #removeIf} does. */
    @Override
    public boolean retainAll(Collection<?> wanted) {
        return removeMatches(Predicate.not(wanted::contains));
    }

    /** Returns a weakly consistent, lock-free iterator, as {@link WaitFreeQueue#iterator} does. */
    @Override
    public Iterator<E> iterator() {
        Iterator<E> scan = elements.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return scan.hasNext();
            }

            @Override
            public E next() {
                return scan.next();
            }

            @Override
            public void remove() {
                scan.remove();
                signal(producers);
            }
        };
    }

    /** Returns a weakly consistent, late-binding spliterator that is ORDERED, NONNULL and CONCURRENT. */
    @Override
    public Spliterator<E> spliterator() {
        return new QueueSpliterator<>(elements::scan, size(), true);
    }

    /** Passes each element to an action, up to the tail that the queue had on entry. Weakly consistent, lock-free. */
    @Override
    public void forEach(Consumer<? super E> action) {
        elements.scan().toPresentTail().forEach(action);
    }

    /** Returns the elements as {@link WaitFreeQueue#toArray()} does, so never more than the queue held at once. */
    @Override
    public Object[] toArray() {
        return elements.toArray();
    }

    /** Returns the elements as {@link #toArray()} does, in the given array if they fit. */
    @Override
    public <T extends @Nullable Object> T[] toArray(T[] array) {
        return elements.toArray(array);
    }

    /** Lists the elements that {@link #toArray()} returns. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (Object element : toArray()) {
            text.add(element == this ? "(this Collection)" : String.valueOf(element));
        }
        return text.toString();
    }

    private boolean enqueue(E element) {
        if (!elements.offer(element)) {
            return false;
        }
        signal(consumers);
        return true;
    }

    private @Nullable E dequeue() {
        E head = elements.poll();
        madeRoom(head != null);
        return head;
    }

    private Edits.@Nullable Run tryRemoveFirst(int limit) {
        Edits.Run batch = elements.removeFirst(limit);
        return batch.elements().isEmpty() ? null : batch;
    }

    private int deliver(Edits.Run batch, Collection<? super E> sink) {
        try {
            return elements.deliver(batch, sink);
        } catch (Throwable e) {
            signal(consumers);
            throw e;
        } finally {
            madeRoom(!batch.elements().isEmpty());
        }
    }

    private boolean removeMatches(Predicate<? super E> filter) {
        // A filter that throws may have matched some elements before.
        boolean removed = true;
        try {
            removed = elements.removeMatches(elements.scan().toPresentTail(), filter);
            return removed;
        } finally {
            madeRoom(removed);
        }
    }

    private boolean offerWithin(E element, long nanos) throws InterruptedException {
        Objects.requireNonNull(element, "element");
        Waiters.requireNotInterrupted();
        return enqueue(element)
                || (nanos > 0 && producers().await(() -> enqueue(element) ? element : null, nanos) != null);
    }

    private @Nullable E pollWithin(long nanos) throws InterruptedException {
        Waiters.requireNotInterrupted();
        E head = dequeue();
        return head != null || nanos <= 0 ? head : consumers().await(this::dequeue, nanos);
    }

    private boolean madeRoom(boolean removed) {
        if (removed) {
            signal(producers);
        }
        return removed;
    }

    private Waiters consumers() {
        Waiters made = consumers;
        return made != null
                ? made
                : Fields.installIfNull(CONSUMERS, this, new Waiters(elements, queue -> !queue.isEmpty()));
    }

    private Waiters producers() {
        Waiters made = producers;
        return made != null
                ? made
                : Fields.installIfNull(
                        PRODUCERS, this, new Waiters(elements, queue -> queue.size() < queue.capacity()));
    }

    private void wake(boolean forElement, boolean forRoom) {
        signal(forElement ? consumers : null);
        signal(forRoom ? producers : null);
    }

    private static void signal(@Nullable Waiters waiters) {
        if (waiters != null) {
            waiters.signal();
        }
    }

    /**
     * Writes the capacity, whether the queue is closed, and the elements that {@link #toArray()} would return.
     *
     * @serialData the version, 2, and the capacity, as {@code int}s; whether the queue is closed, as a {@code boolean};
     *     the elements from head to tail; null
     * @param out the stream
     * @throws IOException if the stream or an element throws it
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        SerialForm.writeHeader(out);
        out.writeInt(elements.capacity());
        // Before the elements, so that a queue that is written as closed has all that it accepted and still holds.
        out.writeBoolean(elements.isClosed());
        SerialForm.writeElements(out, Arrays.asList(elements.toArray()));
    }

    /**
     * Reads the elements, which may refer back to this queue. As in the JDK, each goes through {@link #add}.
     *
     * @param in the stream
     * @throws IOException if the stream is damaged, or of an unknown version
     * @throws ClassNotFoundException if an element's class is missing
     */
    @Serial
    @SuppressWarnings("unchecked")
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        // The limits come last, since the elements may exceed the capacity.
        elements = new WaitFreeQueue<>(Settings.DEFAULT.withCapacity(Integer.MAX_VALUE), this::wake);
        SerialForm.readHeader(in);
        int capacity = in.readInt();
        boolean closed = in.readBoolean();
        if (capacity <= 0) {
            throw new InvalidObjectException("a queue with the capacity " + capacity);
        }
        SerialForm.readElements(in, element -> add((E) element));
        if (capacity != Integer.MAX_VALUE) {
            elements.setCapacity(capacity);
        }
        if (closed) {
            elements.close();
        }
    }

    /**
     * Refuses a stream that has a subclass's data but not this class's.
     *
     * @throws InvalidObjectException always
     */
    @Serial
    private void readObjectNoData() throws InvalidObjectException {
        throw new InvalidObjectException("a ParkingQueue without its data");
    }
}
