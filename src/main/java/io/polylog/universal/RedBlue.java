package io.polylog.universal;

import io.polylog.engine.Fields;
import io.polylog.engine.OutOfLine;
import io.polylog.engine.SeatNode;
import io.polylog.engine.SeatTree;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the RedBlue constructions share: the life of a call, from its direct attempts to its answer.
 *
 * @param <S> the type of the state, which nobody changes once the root holds it
 * @param <T> what the tree carries for an occupied seat
 * @param <L> the root's record of what it has absorbed
 */
abstract class RedBlue<S extends @Nullable Object, T, L> extends SeatTree<Request<S>, Roster<T>, RedBlue.Root<S, L>> {
    /*
     * The engine's seats are the paper's red tree, and its nodes' values are the blue one. A call first makes a few
     * direct attempts at the root, each only if the ledger covers all that the top node holds, so that it overtakes
     * nobody. Then it takes a seat, propagates, and finds its answer through the ledger.
     *
     * One traversal. The paper climbs a second time to erase an operation, lest its process's next one be mistaken for
     * it. Here each request is a new object, and cannot be. The caller instead empties its Request and its Outcome, so
     * what lingers in an idle tree is a few shells a seat, which refer to nothing of the user's.
     *
     * Errors. A helper cannot tell whether an OutOfMemoryError or StackOverflowError is its own or the operation's. To
     * record it might blame the wrong thread, and to throw it would let one bad operation kill all its helpers. So it
     * commits "handed back". The caller then runs the operation itself, and either suffers the error or announces it
     * again. The last announcement cannot be handed back, which bounds the rounds.
     *
     * Re-entry. An update from within a batch would run that batch again, without end. But only seated threads run
     * batches, so a thread that is about to take a second seat finds its first in the top node's roster, and is refused.
     * That alone would let a direct attempt nest. To catch that exactly would cost every update a second CAS, so the
     * field "running" catches it whenever no other thread overwrites it. Even that store, with the collector's barriers,
     * is much beside an update that copies nothing, so F-RedBlue's first attempt goes without.
     */

    /** How often helpers may hand one operation back. */
    static final int HAND_BACKS = 3;

    private static final Object LOST = new Object();

    static {
        Fields.initialize(MethodHandles.lookup(), Request.class);
        Fields.initialize(MethodHandles.lookup(), Reply.class);
    }

    /**
     * A thread that is running user code for this object, or null. Not a lock: any thread overwrites it. Plain, because
     * a thread asks only whether this is itself, and cannot see a write of its own that it has since overwritten.
     */
    private @Nullable Thread running;

    RedBlue(S initial, L ledger, int retries) {
        super(new Root<>(initial, ledger), retries);
    }

    /** The value of the root. It is a new object for each SC, even if the user's state comes back. */
    record Root<S extends @Nullable Object, L>(S state, L ledger) {}

    /** Runs a function on its own, leaving {@code state} as it is, and returns what {@link Reply} reads. */
    abstract @Nullable Object evaluate(Function<? super S, ?> function, S state);

    /** Tells whether a first attempt can afford to set {@link #running}. */
    abstract boolean marksFirstAttempt();

    /** Returns what the tree carries for an occupied seat. */
    abstract T entry(SeatNode<Request<S>, ?> seat, Request<S> seated);

    /** Returns the request behind an entry, if there still is one. */
    abstract @Nullable Request<S> request(T entry);

    /** Tells whether nothing in the roster is left to apply. */
    abstract boolean covers(L ledger, Roster<T> roster);

    /** Returns a fresh root with requests applied that {@code root} does not cover. */
    abstract Root<S, L> calculate(Root<S, L> root, Roster<T> roster);

    /** Returns the committed outcome of a seated request, or null if it has none yet. */
    abstract @Nullable Outcome outcome(Request<S> request);

    /** Returns the current state. One step. */
    final S state() {
        return loadLinked().state();
    }

    /** Applies an operation and returns its answer: the paper's {@code apply_op}. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"}) // The reply picks an R.
    final <R extends @Nullable Object> R applyOp(Function<? super S, ?> function, Reply reply) {
        Objects.requireNonNull(function, "operation");
        if (running == Thread.currentThread()) {
            throw reentered();
        }
        Object answer = hasFastPath() ? attempt(function, reply, marksFirstAttempt()) : LOST;
        return (R) (answer == LOST ? contend(function, reply) : answer);
    }

    /** Returns a root whose SC must fail, for a {@link #calculate} that has found {@code root} to be stale. */
    final Root<S, L> doomed(Root<S, L> root) {
        // Not root itself, which would tell refresh that it has succeeded.
        return new Root<>(root.state(), root.ledger());
    }

    @Override
    protected final boolean tryAtRoot(Request<S> request) {
        request.answer = attempt(Objects.requireNonNull(request.function), request.reply, true);
        return request.answer != LOST;
    }

    @Override
    protected final Roster<T> emptyNode() {
        return Roster.empty();
    }

    /** Always returns a fresh roster, since an equal entry may stand for a seat's next occupant. */
    @Override
    protected final Roster<T> combine(SeatNode<Request<S>, Roster<T>> node, Roster<T> current) {
        Request<S> seated = node.seated();
        return new Roster<>(
                seated == null ? null : entry(node, seated), rosterOf(node.child(false)), rosterOf(node.child(true)));
    }

    @Override
    protected final Root<S, L> absorb(Root<S, L> root, SeatNode<Request<S>, Roster<T>> topNode) {
        Roster<T> roster = topNode.loadLinked();
        if (covers(root.ledger(), roster)) {
            return root;
        }
        running = Thread.currentThread();
        try {
            // The SC of this root is the linearization point of its whole batch, in the order applied.
            return calculate(root, roster);
        } finally {
            running = null;
        }
    }

    @Override
    protected final void collect(Request<S> request, SeatNode<Request<S>, Roster<T>> seat) {
        Outcome outcome = outcome(request);
        // Only a limit on batches leaves a propagated request unapplied. SRedBlue bounds this loop.
        while (outcome == null) {
            refresh();
            outcome = outcome(request);
        }
        request.answer = outcome.take();
    }

    /** Makes a direct attempt. A function that throws here changed nothing, and is linearized at the load. */
    private @Nullable Object attempt(Function<? super S, ?> function, Reply reply, boolean marked) {
        Root<S, L> root = loadLinked();
        SeatNode<Request<S>, Roster<T>> top = top();
        if (top != null && !covers(root.ledger(), top.loadLinked())) {
            return LOST;
        }
        Object produced = marked ? evaluateMarked(function, root.state()) : evaluate(function, root.state());
        S next = reply.<S>nextState(produced);
        // Linearization point. The ledger goes along, since seated callers may have yet to read it.
        return storeConditional(root, new Root<>(next, root.ledger())) ? reply.answer(root.state(), produced) : LOST;
    }

    private @Nullable Object evaluateMarked(Function<? super S, ?> function, S state) {
        running = Thread.currentThread();
        try {
            return evaluate(function, state);
        } finally {
            running = null;
        }
    }

    private @Nullable Object contend(Function<? super S, ?> function, Reply reply) {
        if (rosterOf(top()).find(pathOfCurrentThread(), this::isOwnSeat) != null) {
            throw reentered();
        }
        Object answer = submit(new Request<S>(function, reply, true));
        for (int handBacks = 1; answer == Request.HANDED_BACK; handBacks++) {
            // If the operation is to blame, this throws to its own caller.
            evaluateMarked(function, state());
            answer = submit(new Request<S>(function, reply, handBacks < HAND_BACKS));
        }
        if (answer instanceof Request.Failure failure) {
            // As it is, even if it is checked: other JVM languages let a function throw those.
            throw OutOfLine.rethrow(failure.thrown());
        }
        return answer;
    }

    private @Nullable Object submit(Request<S> request) {
        try {
            perform(request);
            return request.answer;
        } catch (VirtualMachineError error) {
            // The seat is free again, but a helper may have committed an answer that nobody else would remove.
            Outcome orphan = outcome(request);
            if (orphan != null) {
                orphan.take();
            }
            throw error;
        } finally {
            request.retire();
        }
    }

    private boolean isOwnSeat(T entry) {
        Request<S> request = request(entry);
        return request != null && request.isFromCurrentThread();
    }

    private Roster<T> rosterOf(@Nullable SeatNode<Request<S>, Roster<T>> node) {
        return node == null ? Roster.empty() : node.loadLinked();
    }

    private static IllegalStateException reentered() {
        return new IllegalStateException("an operation must not update the object that it is running on");
    }
}
