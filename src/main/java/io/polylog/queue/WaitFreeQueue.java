package io.polylog.queue;

import io.polylog.engine.Fields;
import io.polylog.engine.OutOfLine;
import io.polylog.queue.Request.Kind;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.StringJoiner;
import java.util.function.Consumer;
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
 * {@code element}, are linearizable and wait-free. An offer is usually a fetch-and-add and a CAS, and a poll one
 * fetch-and-add, however many threads contend. Any thread may call any method; none registers.
 *
 * <p>{@link #size} is wait-free, and all other methods are at least lock-free. {@link #addAll}, {@link #clear}, {@link
 * #drainTo}, {@link #contains} and {@link #remove(Object)} are atomic. Those that walk the queue, such as {@code
 * toArray}, {@code forEach} and {@link #removeIf}, take O(q) time and are weakly consistent, like its iterators.
 *
 * <p>A subclass sees the calls that a subclass of {@code ConcurrentLinkedQueue} would: {@code add} calls {@code offer},
 * {@code remove()} calls {@code poll} and {@code element} calls {@code peek}, but no bulk method calls any of them.
 *
 * <p>Null elements are refused. What a thread does before it adds an element <i>happens-before</i> what another does
 * after it reads or removes that element. The queue keeps no reference to an element that has left it.
 *
 * <p>A thread that stops or dies in a method holds up no other. If it dies of an {@link Error}, its operation may still
 * take effect, once and possibly later.
 *
 * <h2>The worst case</h2>
 *
 * <p>With k contending threads and q elements, a wait-free method takes at most O(log² k + (v + 1) log q) time, besides
 * a pass over a few arrays of up to 1,024 slots. Here v counts the slots in those arrays that stalled offers have
 * claimed and not filled, which is usually none.
 *
 * <p>An operation that keeps failing goes through the tree of blocks of Naderibeni and Ruppert. Theirs are the blocks
 * with their prefix sums, the double refresh that carries them to the root, and the way in which a dequeue finds its
 * rank. The root, with its arrays, tickets and seals, is not theirs, and their proof does not cover it. Their enqueue
 * takes O(log p) steps for p processes; an offer here does not, since it also joins ropes of elements on its way.
 *
 * @param <E> the type of the elements
 */
public class WaitFreeQueue<E> extends AbstractQueue<E> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    private static final VarHandle CORE = Fields.handle(MethodHandles.lookup(), "core", QueueCore.class);

    // Not final, for the reason given in OutOfLine.
    private static MethodHandle offerHandle =
            OutOfLine.method(MethodHandles.lookup(), "runOffer", boolean.class, Object.class);
    private static MethodHandle headHandle =
            OutOfLine.method(MethodHandles.lookup(), "runHead", Object.class, Kind.class);

    static {
        // Here, so that a first offer never waits for another thread's.
        Fields.initialize(MethodHandles.lookup(), WatchedCore.class);
        WaitFreeQueue<Object> rehearsal = new WaitFreeQueue<>();
        rehearsal.offerAtRoot(rehearsal);
        rehearsal.headAtRoot(Kind.POLL);
    }

    /** What the core begins with. Null in a deserialized queue, which has the defaults. */
    private final transient @Nullable Settings initial;

    /** Null unless threads may wait for this queue. */
    private final transient WatchedCore.@Nullable Watcher watcher;

    /** Null until the queue first changes; never changed afterwards. */
    private transient volatile @Nullable QueueCore core;

    /**
     * The ends of a recent state, which save a first attempt three dependent loads. Either may be stale, but an end
     * that has left the root is full, exhausted or sealed, so an attempt on it fails. Null while there is no fast path.
     */
    private transient volatile @Nullable Back back;

    private transient volatile @Nullable Front front;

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
    @SuppressWarnings("this-escape") // Only to a variable handle, which sets one of its fields.
    public WaitFreeQueue(Collection<? extends E> elements) {
        this();
        for (E element : elements) {
            enqueue(element);
        }
    }

    WaitFreeQueue(Settings settings) {
        this(settings, null);
    }

    WaitFreeQueue(Settings settings, WatchedCore.@Nullable Watcher watcher) {
        this.initial = settings;
        this.watcher = watcher;
    }

    /**
     * Adds an element at the tail. Atomic and wait-free: usually two atomic updates, and under any contention
     * within {@linkplain WaitFreeQueue the worst case}.
     *
     * @return true, since the queue is unbounded
     * @throws NullPointerException if the element is null
     */
    @Override
    public boolean offer(E element) {
        return enqueue(element);
    }

    /**
     * Removes and returns the head, or returns null if the queue is empty. Atomic and wait-free: usually one atomic
     * update, and under any contention within {@linkplain WaitFreeQueue the worst case}.
     */
    @Override
    public @Nullable E poll() {
        Front end = front;
        Object head = end == null ? Slots.VOID : end.tryPoll(false);
        return cast(head == Slots.VOID ? headAtRoot(Kind.POLL) : head);
    }

    /**
     * Returns the head, or null if the queue is empty. Atomic and wait-free: usually a few reads, and under any
     * contention within {@linkplain WaitFreeQueue the worst case}.
     */
    @Override
    public @Nullable E peek() {
        return cast(first());
    }

    /** Tells whether the queue is empty. Atomic and wait-free, at the cost of {@link #peek}. */
    @Override
    public boolean isEmpty() {
        return first() == null;
    }

    /**
     * Returns the number of elements, or {@link Integer#MAX_VALUE} if there are more. It is a size that the queue had
     * during the call, give or take offers that were in progress. Wait-free: O(1), and as {@link #peek} at worst.
     */
    @Override
    public int size() {
        QueueCore made = core;
        return made == null ? 0 : (int) Math.min(made.size(), Integer.MAX_VALUE);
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
        Back end = back;
        if (array.length > 0 && (end == null || !end.tryOfferAll(array))) {
            QueueCore made = coreOrNew();
            Edits.append(made, array);
            updateEnds(made);
        }
        return array.length > 0;
    }

    /** Removes all elements. Atomic and lock-free; it then takes O(q) time to let go of them. */
    @Override
    public void clear() {
        removeFirst(Long.MAX_VALUE).elements().markAll(Slots.TAKEN);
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
     * Removes up to {@code limit} elements from the head in one atomic step, and then adds them to a collection in
     * order. Lock-free: O(m log m + log q) for m elements at worst.
     *
     * <p>If the collection throws, the elements that it has not accepted go back to the head of the queue, in order.
     * Other threads may have polled later ones by then. Putting them back needs a little memory, and they are lost if
     * there is none.
     *
     * @param sink where to add the elements
     * @param limit the most elements to move
     * @return the number of elements moved
     * @throws NullPointerException if the collection is null
     * @throws IllegalArgumentException if the collection is this queue
     */
    public int drainTo(Collection<? super E> sink, int limit) {
        requireOther(sink, this);
        return deliver(removeFirst(limit), sink);
    }

    /** Adds removed elements to a collection, and puts back those that it does not accept. */
    final int deliver(Edits.Run run, Collection<? super E> sink) {
        Rope removed = run.elements();
        int moved = 0;
        try {
            while (moved < removed.size) {
                Rope.Slice slice = removed.sliceAt(moved);
                for (int index = 0; index < slice.size; index++, moved++) {
                    sink.add(element(slice.get(index)));
                    Slots.mark(slice.slots, slice.from + index, Slots.TAKEN);
                }
            }
        } finally {
            if (moved < removed.size) {
                Edits.putBack(coreOrNew(), run.drop(moved));
            }
        }
        return moved;
    }

    /** Tells whether an element equals the argument; false for null. Atomic, lock-free and O(q). */
    @Override
    public boolean contains(@Nullable Object wanted) {
        return find(wanted, false);
    }

    /** Removes the first element that equals the argument; false for null. Atomic, lock-free and O(q). */
    @Override
    public boolean remove(@Nullable Object wanted) {
        return find(wanted, true);
    }

    /** Removes the elements that match, one at a time. Lock-free: O(q), and at worst O(log q) for each that goes. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return removeMatches(scan(), filter);
    }

    /** Removes the elements that a collection contains, as {@link #removeIf} does. */
    @Override
    public boolean removeAll(Collection<?> unwanted) {
        return removeMatches(scan(), unwanted::contains);
    }

    /** Removes the elements that a collection does not contain, as {@link #removeIf} does. */
    @Override
    public boolean retainAll(Collection<?> wanted) {
        return removeMatches(scan(), Predicate.not(wanted::contains));
    }

    /**
     * Returns a weakly consistent iterator, from head to tail. It returns each element that stays in the queue exactly
     * once, and may return later additions. It reads one element ahead, and returns that one even if it has left since.
     * Its methods are lock-free; {@code remove} takes O(log q) time at worst. An old iterator does not keep the queue's
     * old contents alive.
     */
    @Override
    public Iterator<E> iterator() {
        return new QueueIterator<>(core);
    }

    /**
     * Returns a weakly consistent, lock-free spliterator that is ORDERED, NONNULL and CONCURRENT. It binds at its first
     * use, and splits off batches.
     */
    @Override
    public Spliterator<E> spliterator() {
        return new QueueSpliterator<>(this::scan, Long.MAX_VALUE, false);
    }

    /** Passes each element to an action, also those that are added meanwhile. Weakly consistent and lock-free. */
    @Override
    public void forEach(Consumer<? super E> action) {
        scan().forEach(action);
    }

    /**
     * Returns the elements from the head up to the tail that the queue had on entry. Weakly consistent, lock-free and
     * O(q). It may leave out elements that go meanwhile, but all that it returns were in the queue together.
     */
    @Override
    public Object[] toArray() {
        return dump().toArray();
    }

    /** Returns the elements as {@link #toArray()} does, in the given array if they fit. */
    @Override
    public <T extends @Nullable Object> T[] toArray(T[] array) {
        Objects.requireNonNull(array, "array");
        return dump().toArray(array);
    }

    /** Lists the elements that {@link #toArray()} would return. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        dump().forEach(element -> text.add(element == this ? "(this Collection)" : String.valueOf(element)));
        return text.toString();
    }

    /** Returns the capacity. Atomic and wait-free. */
    final int capacity() {
        return (int) Math.min(settings().capacity(), Integer.MAX_VALUE);
    }

    /** Sets a positive capacity, and drops nothing if the size is above it. Atomic and wait-free. */
    final void setCapacity(int capacity) {
        if (capacity <= 0) {
            throw new IllegalArgumentException("the capacity must be positive, but is " + capacity);
        }
        coreOrNew().setCapacity(capacity);
    }

    /** Tells whether the queue is closed, as it is for good after any offer that was refused for that. Wait-free. */
    final boolean isClosed() {
        return settings().closed();
    }

    /** Makes every later {@link #offer} fail. Atomic with offers, and wait-free. */
    final void close() {
        coreOrNew().close();
    }

    final Scan scan() {
        return new Scan(core);
    }

    /** Removes those of a scan's elements that match. */
    final boolean removeMatches(Scan scan, Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        long removed = 0;
        for (Object element = scan.next(); element != null; element = scan.next()) {
            scan.note();
            scan.endIfAtTail();
            removed += filter.test(element(element)) && scan.removeNoted() ? 1 : 0;
        }
        if (removed >= Holes.WINDOW) {
            // The last window's holes may be most of what is left.
            Edits.tidy(coreOrNew());
            updateEnds(coreOrNew());
        }
        return removed > 0;
    }

    static void requireOther(Collection<?> argument, Collection<?> receiver) {
        if (Objects.requireNonNull(argument, "collection") == receiver) {
            throw new IllegalArgumentException("the collection is this queue");
        }
    }

    private boolean find(@Nullable Object wanted, boolean remove) {
        QueueCore made = core;
        return wanted != null && made != null && Search.find(made, wanted, remove);
    }

    private boolean enqueue(Object element) {
        Objects.requireNonNull(element, "element");
        Back end = back;
        return (end != null && end.tryOffer(element)) || offerAtRoot(element);
    }

    private boolean offerAtRoot(Object element) {
        try {
            return (boolean) offerHandle.invokeExact(this, element);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    final boolean runOffer(Object element) {
        QueueCore made = coreOrNew();
        boolean accepted = made.offer(element);
        updateEnds(made);
        return accepted;
    }

    private @Nullable Object first() {
        Front end = front;
        Object head = end == null ? Slots.VOID : end.tryPeek();
        return Slots.isMark(head) ? headAtRoot(Kind.PEEK) : head;
    }

    private @Nullable Object headAtRoot(Kind kind) {
        try {
            return core == null ? null : (Object) headHandle.invokeExact(this, kind);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    final @Nullable Object runHead(Kind kind) {
        QueueCore made = coreOrNew();
        Object head = made.head(kind);
        updateEnds(made);
        return head;
    }

    final Edits.Run removeFirst(long limit) {
        QueueCore made = core;
        if (made == null) {
            return Edits.Run.NONE;
        }
        Edits.Run removed = Edits.removeFirst(made, limit);
        updateEnds(made);
        return removed;
    }

    private void updateEnds(QueueCore made) {
        State state = made.loadLinked();
        if (state.settings.retries() == 0) {
            return;
        }
        if (back != state.back) {
            back = state.back;
        }
        if (front != state.front) {
            front = state.front;
        }
    }

    private QueueCore coreOrNew() {
        QueueCore made = core;
        if (made != null) {
            return made;
        }
        Settings settings = Objects.requireNonNullElse(initial, Settings.DEFAULT);
        QueueCore fresh = watcher == null ? new QueueCore(settings) : new WatchedCore(settings, watcher);
        return Fields.installIfNull(CORE, this, fresh);
    }

    final Settings settings() {
        QueueCore made = core;
        return made == null ? Objects.requireNonNullElse(initial, Settings.DEFAULT) : made.loadLinked().settings;
    }

    private List<Object> dump() {
        List<Object> elements = new ArrayList<>();
        scan().toPresentTail().forEach(elements::add);
        return elements;
    }

    @SuppressWarnings("unchecked")
    private E element(Object element) {
        return (E) element;
    }

    private @Nullable E cast(@Nullable Object head) {
        return head == null ? null : element(head);
    }

    /**
     * Writes the elements that {@link #toArray()} would return.
     *
     * @serialData the version, 2, as an {@code int}; the elements from head to tail; null
     * @param out the stream
     * @throws IOException if the stream or an element throws it
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        SerialForm.writeHeader(out);
        SerialForm.writeElements(out, dump());
    }

    /**
     * Reads the elements, which may refer back to this queue.
     *
     * @param in the stream
     * @throws IOException if the stream is damaged, or of an unknown version
     * @throws ClassNotFoundException if an element's class is missing
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        SerialForm.readHeader(in);
        SerialForm.readElements(in, this::enqueue);
    }
}
