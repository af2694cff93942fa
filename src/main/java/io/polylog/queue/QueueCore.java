package io.polylog.queue;

import io.polylog.engine.Fields;
import io.polylog.engine.OutOfLine;
import io.polylog.queue.Request.Kind;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** The wait-free operations of a queue: what follows a first attempt, from retries to the tree. */
final class QueueCore extends BlockTree {
    /*
     * An offer is one CAS on the back's first null slot, and a poll is one CAS on the front's cursor. Neither touches the
     * root, which changes only by a transition:
     *
     *  - when the back is full or the front exhausted, that end alone is replaced (State.moved);
     *  - anything else first seals the ends, which makes the contents one immutable rope, and then installs a function
     *    of that rope. The tree's operations are applied this way (BlockTree.absorb), and so are bulk operations and
     *    interior removals (Edits). Whoever meets a seal finishes a transition, so a thread may stop anywhere.
     *
     * An operation that keeps losing takes a seat. From then on its rivals cannot starve it: sealing takes a bounded
     * number of steps, they cannot go on without a transition, and every transition absorbs what is in the tree.
     */

    private static final VarHandle FLOOR = Fields.handle(MethodHandles.lookup(), "floor", long.class);

    // Not final, for the reason given in OutOfLine.
    private static MethodHandle offerHandle =
            OutOfLine.method(MethodHandles.lookup(), "runOffer", long.class, Object.class, boolean.class);
    private static MethodHandle headHandle =
            OutOfLine.method(MethodHandles.lookup(), "runHead", Object.class, Kind.class, boolean.class);

    /** The result of an offer's attempt that lost a race. */
    private static final long LOST = -2;

    /** Positions from here up are in use, or were. Those of offers begin at 0. */
    @SuppressWarnings("UnusedVariable") // Read through its handle.
    private volatile long floor;

    static {
        // A class whose initializer fails, say for lack of memory, is lost for good, and one that is being initialized
        // blocks other threads. Neither may happen under a seal, so the slow path runs once before any queue exists.
        QueueCore rehearsal = new QueueCore(new Settings(0, 1, Settings.UNBOUNDED));
        rehearsal.offer(rehearsal, true);
        rehearsal.head(Kind.POLL, true);
    }

    QueueCore(Settings settings) {
        super(settings);
    }

    /**
     * Appends an element, and returns its position or {@link Request#REJECTED}. A caller whose own attempt lost a race
     * should not go on {@code atOnce}; one that only met a limit should.
     */
    long offer(Object element, boolean atOnce) {
        try {
            return (long) offerHandle.invokeExact(this, element, atOnce);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    /** Peeks or polls, as {@link #offer} offers. */
    @Nullable
    Object head(Kind kind, boolean atOnce) {
        try {
            return (Object) headHandle.invokeExact(this, kind, atOnce);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    /** Returns the number of elements, give or take those that come or go during the call. */
    long size() {
        State state = loadLinked();
        return state.count(state.front.head(), state.back.tail());
    }

    /** Reserves unused positions below all others, and returns the lowest. */
    long reserveBelow(long count) {
        return (long) FLOOR.getAndAdd(this, -count) - count;
    }

    /** Returns a state after whose LL the tree held nothing new, so that an SC may replace it. Lock-free. */
    State settled() {
        while (true) {
            State state = loadLinked();
            State absorbed = gather(state);
            if (absorbed == state) {
                return state;
            }
            storeConditional(state, absorbed);
        }
    }

    @Override
    protected boolean tryAtRoot(Request request) {
        if (request.kind == Kind.OFFER) {
            request.position = tryOffer(request.offered.get(0));
            return request.position != LOST;
        }
        request.head = tryHead(request.kind);
        return !Slots.isMark(request.head);
    }

    long runOffer(Object element, boolean atOnce) {
        long position = atOnce && hasFastPath() ? tryOffer(element) : LOST;
        if (position != LOST) {
            return position;
        }
        Request request = new Request(Kind.OFFER, element);
        perform(request);
        return request.position;
    }

    @Nullable
    Object runHead(Kind kind, boolean atOnce) {
        Object head = atOnce && hasFastPath() ? tryHead(kind) : Slots.SEAL;
        if (!Slots.isMark(head)) {
            return head;
        }
        Request request = new Request(kind, null);
        perform(request);
        return request.head;
    }

    private long tryOffer(Object element) {
        State state = loadLinked();
        if (state.back.isFull() || !state.back.isOpen()) {
            state = transition(state);
        }
        Back back = state.back;
        int index = back.tail();
        if (index >= back.limit && index < back.slots.length) {
            long cursor = state.front.cursor();
            if (state.count((int) cursor, index) >= state.settings.capacity()) {
                if (cursor < state.front.end) {
                    // Linearization point: the tail can only have grown when that cursor was read.
                    return Request.REJECTED;
                }
                transition(state);
                return LOST;
            }
        }
        return index < back.slots.length && back.tryPut(index, element) ? back.origin + index : LOST;
    }

    private @Nullable Object tryHead(Kind kind) {
        State state = loadLinked();
        Object head = tryHead(state, kind);
        return head == Slots.SEAL ? tryHead(transition(state), kind) : head;
    }

    private @Nullable Object tryHead(State state, Kind kind) {
        Front front = state.front;
        long cursor = front.cursor();
        if (cursor >= front.end) {
            return Slots.SEAL;
        }
        boolean leavesLargeChunk = cursor == front.limit && kind == Kind.POLL;
        return leavesLargeChunk && state.middle.isEmpty() && state.back.tail() == state.back.start
                ? tryPollBySeal(state)
                : front.tryHead(cursor, kind);
    }

    /** Takes the last element by a transition, so that the emptied queue does not keep that element's large chunk. */
    private @Nullable Object tryPollBySeal(State state) {
        if (gather(state) != state) {
            return Slots.SEAL;
        }
        State.Frozen frozen = state.seal();
        if (!storeConditional(state, frozen.thaw(frozen.contents.drop(1), 0))) {
            return Slots.TAKEN;
        }
        return frozen.contents.isEmpty() ? null : frozen.contents.getAndMark(0, Slots.TAKEN);
    }

    /** Makes one attempt to replace a state with a stuck end, and returns the current one. */
    private State transition(State state) {
        State absorbed = gather(state);
        State next = absorbed == state ? state.moved() : absorbed;
        return next != state && storeConditional(state, next) ? next : loadLinked();
    }
}
