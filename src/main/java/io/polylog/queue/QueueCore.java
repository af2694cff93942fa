package io.polylog.queue;

import io.polylog.engine.Fields;
import io.polylog.engine.OutOfLine;
import io.polylog.queue.Request.Kind;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The wait-free operations of a queue: what follows a first attempt, from retries to the tree. */
sealed class QueueCore extends BlockTree permits WatchedCore {
    /*
     * An offer takes a ticket from the back's counter and fills that slot; a poll takes one from the front's and reads
     * that slot. A fetch-and-add cannot lose, so rivals do not repeat each other's work. A poll that finds its slot
     * null gives the producer a moment and then makes the slot void, and both try again. A short addAll takes all its
     * tickets at once (Bundle), and a removal from the middle is one CAS on the front's counter (Holes).
     *
     * Neither touches the root, which changes only by a transition:
     *
     *  - when the back is full or the front exhausted, that end alone is replaced (State.moved);
     *  - anything else first seals the ends, which makes the contents one immutable rope, and then installs a function
     *    of that rope. The tree's operations are applied this way (BlockTree.absorb), and so are bulk operations
     *    (Edits). Whoever meets a seal finishes a transition, so a thread may stop anywhere.
     *
     * An operation that keeps failing takes a seat. From then on its rivals cannot starve it: sealing takes a bounded
     * number of steps, they cannot go on without a transition, and every transition absorbs what is in the tree.
     */

    /** No queue has used a position below this. Those of offers begin at 0. One serves all, as it is seldom needed. */
    private static final AtomicLong FLOOR = new AtomicLong();

    // Not final, for the reason given in OutOfLine.
    private static MethodHandle appendHandle =
            OutOfLine.method(MethodHandles.lookup(), "runAppend", long.class, Object.class);
    private static MethodHandle removeHandle =
            OutOfLine.method(MethodHandles.lookup(), "runRemove", boolean.class, long.class);

    /** The result of an attempt that has none. */
    private static final long FAILED = -1;

    static {
        // A class whose initializer fails, say for lack of memory, is lost for good, and one that is being initialized
        // blocks other threads. Neither may happen under a seal, so the slow path runs once before any core exists.
        QueueCore rehearsal = new QueueCore(new Settings(0, 1, Settings.UNBOUNDED));
        rehearsal.offer(rehearsal);
        rehearsal.append(rehearsal);
        rehearsal.head(Kind.POLL);
        // Nor may loading a class or linking a call fail once a thread holds a ticket.
        Back back = Back.of(Settings.DEFAULT, new Object[2 * Counter.GROUP], 0, 0, 0);
        back.tryOffer(rehearsal);
        back.tryOfferAll(new Object[] {rehearsal});
        back.settle(2);
        back.checkGroup(0);
        new Bundle(0, back.slots).settle(0);
        Pauses.stepAside();
        for (Class<?> type :
                List.of(Front.Removal.class, Holes.class, Thinning.class, Edits.Run.class, Range.class, Scan.class)) {
            Fields.initialize(MethodHandles.lookup(), type);
        }
    }

    QueueCore(Settings settings) {
        super(settings);
    }

    /** Appends an element to a sequence, and returns the number of elements before it or {@link Request#REJECTED}. */
    long append(Object element) {
        try {
            return (long) appendHandle.invokeExact(this, element);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    /** Removes the element that was seen at a position, and tells whether it was still there. Lock-free. */
    boolean remove(long position) {
        try {
            return (boolean) removeHandle.invokeExact(this, position);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    /**
     * Returns the number of elements at some instant during the call. It may include offers that were in progress then,
     * but they never decide whether it is zero, or above the capacity.
     */
    long size() {
        State state = loadLinked();
        for (int attempt = 0; attempt < state.settings.retries(); attempt++) {
            long size = trySize(state);
            if (size != FAILED) {
                return size;
            }
            state = prepare(attempt, false);
        }
        return seated(Kind.PEEK, null).count;
    }

    /** Changes the capacity, and drops nothing. */
    void setCapacity(int capacity) {
        wantCapacity(capacity);
        applyWanted();
    }

    /** Refuses all later offers. */
    void close() {
        if (!loadLinked().settings.closed()) {
            wantClosed();
            applyWanted();
        }
    }

    /** Reserves unused positions below all others, and returns the lowest. */
    static long reserveBelow(long count) {
        return FLOOR.addAndGet(-count);
    }

    /** Returns a state after whose LL the tree held nothing new, so that an SC may replace it. Lock-free. */
    State settled() {
        while (true) {
            State state = loadLinked();
            State absorbed = gather(state);
            if (absorbed == state) {
                return state;
            }
            install(state, absorbed);
        }
    }

    /** Makes an SC on the root, and lets go of what either state has copied. Allocates nothing. */
    boolean install(State current, State next) {
        // The tree's own SC cannot do this, so it may be left over.
        current.markCopied();
        boolean installed = storeConditional(current, next);
        if (installed) {
            next.markCopied();
            afterTransition();
        }
        return installed;
    }

    /** Appends an element, unless the queue is full or closed. */
    boolean offer(Object element) {
        int attempts = loadLinked().settings.retries();
        for (int attempt = 0; attempt < attempts; attempt++) {
            State state = prepare(attempt, true);
            if (state.settings.closed()) {
                return false;
            }
            Back back = state.back;
            int tail = back.tail();
            if (attempt > 0 || back.lacksRoom(tail)) {
                long word = state.front.read();
                long count = state.count(word, tail);
                if (count < state.settings.capacity()) {
                    back.allowUpTo(tail + state.settings.free(count));
                } else if (state.holdsAtLeast(state.settings.capacity(), word, tail) && validate(state)) {
                    return false;
                }
                if (state.isJoined() && state.front.head(word) > tail) {
                    back.skip(tail, state.front.head(word));
                }
            }
            if (back.tryOffer(element)) {
                return true;
            }
        }
        return seated(Kind.OFFER, element).count != Request.REJECTED;
    }

    long runAppend(Object element) {
        int attempts = loadLinked().settings.retries();
        for (int attempt = 0; attempt < attempts; attempt++) {
            if (attempt > 0 || !loadLinked().back.isFull()) {
                Pauses.afterLostAppend(attempt);
            }
            DenseBack back = (DenseBack) prepare(attempt, true).back;
            int index = back.tail();
            if (back.tryAppend(index, element)) {
                return back.base + index;
            }
        }
        return seated(Kind.OFFER, element).count;
    }

    /** Peeks or polls. */
    @Nullable
    Object head(Kind kind) {
        int attempts = loadLinked().settings.retries();
        for (int attempt = 0; attempt < attempts; attempt++) {
            Front front = prepare(attempt, false).front;
            Object head = kind == Kind.POLL ? front.tryPoll(true) : front.tryPeek();
            if (!Slots.isMark(head)) {
                return head;
            }
        }
        return seated(kind, null).head;
    }

    boolean runRemove(long position) {
        return Edits.remove(this, position);
    }

    private long trySize(State state) {
        // If one counter stands still while the other is read, the two show one instant.
        long before = state.front.counter.get();
        int tail = state.back.tail();
        long word = state.front.counter.get();
        if (word != before && state.back.tail() != tail) {
            return FAILED;
        }
        long count = Math.max(0, state.count(word, tail));
        int head = state.front.head(word);
        Object first = count > 0 && head < state.front.end ? Slots.read(state.front.slots, head) : null;
        boolean headIsReal = count == 0 || (first != null && first != Slots.VOID);
        boolean sure = count > state.settings.capacity() ? state.holdsAtLeast(count, word, tail) : headIsReal;
        return sure && state.isOpen() && validate(state) ? count : FAILED;
    }

    /** Returns a state for an attempt at one end, after a pause if it is a retry, and a transition if one is due. */
    private State prepare(int attempt, boolean atBack) {
        if (attempt > 0) {
            Pauses.beforeRetry(attempt - 1);
        }
        State state = loadLinked();
        End end = atBack ? state.back : state.front;
        if (!end.isOpen()) {
            Pauses.forSealer();
            state = loadLinked();
        }
        boolean usedUp = atBack ? state.back.isFull() : state.front.isExhausted();
        boolean sealed = attempt > 0 ? !state.isOpen() : !(atBack ? state.back : state.front).isOpen();
        if (!usedUp && !sealed) {
            return state;
        }
        State absorbed = gather(state);
        State next = absorbed == state ? state.moved() : absorbed;
        return next != state && install(state, next) ? next : loadLinked();
    }

    /** Brings the wanted settings to the root: by one attempt of its own, or else with a seated peek. */
    private void applyWanted() {
        try {
            State state = loadLinked();
            if (state.settings.retries() > 0 && gather(state) == state) {
                Settings next = wanted(state.settings);
                State.Frozen frozen = state.seal();
                if (install(state, frozen.thaw(frozen.contents, 0, next, state.absorbed))) {
                    return;
                }
            }
            seated(Kind.PEEK, null);
        } catch (VirtualMachineError e) {
            afterDeath();
            throw e;
        }
    }
}
