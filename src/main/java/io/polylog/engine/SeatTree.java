package io.polylog.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The root of a wait-free object: a cell with an immutable state, a fast path to it, and a tree of seats for the
 * operations that keep losing there.
 *
 * <pre>
 *              [root: S]         tryAtRoot: a few direct attempts
 *                  |             absorb:    applies what the top node holds
 *             [top: B] - seat
 *             /      \           combine:   merges a node's seat and children
 *    seat - [B]      [B] - seat
 * </pre>
 *
 * <p>The papers give each of n processes a leaf. Here a seat belongs to an operation, which walks down from the top,
 * steered by a hash of its thread's id, and takes the first free one. It passes a node only because another operation
 * sits there. Equal ids cost depth but not safety. An object that never met contention has no tree.
 *
 * <p>Wait-freedom rests on one rule: <b>every SC on the root absorbs what the top node held after that SC's LL.</b> A
 * subclass that stores a state of its own builds it on {@link #gather}.
 *
 * @param <O> an operation; a new object for each call, which also carries the answer back to its caller
 * @param <B> the immutable value of a node
 * @param <S> the immutable state of the root
 */
public abstract class SeatTree<O, B, S> extends TreeNode<S> {
    /** How often an operation tries the root again before it takes a seat. */
    public static final int DEFAULT_RETRIES = 4;

    /** The fraction of the golden ratio, in 64 bits. */
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private static final VarHandle TOP = Fields.handle(MethodHandles.lookup(), "top", SeatNode.class);

    static {
        // Not under contention, where others would wait for the initializer, or fail for good if it did.
        Fields.initialize(MethodHandles.lookup(), SeatNode.class);
    }

    final int retries;

    /** Null until an operation first needs a seat; never changed afterwards. */
    private volatile @Nullable SeatNode<O, B> top;

    /** Creates a root. With no retries the fast path is off, and every operation takes a seat. */
    protected SeatTree(S initial, int retries) {
        super(null, initial);
        this.retries = retries;
    }

    /** Makes one bounded attempt to apply an operation directly, and on success leaves the answer in it. */
    protected abstract boolean tryAtRoot(O operation);

    /** Returns the value of a node through which nothing has passed. */
    protected abstract B emptyNode();

    /** Is {@link TreeNode#gather} for a node: reads its seat and children, and merges them into {@code current}. */
    protected abstract B combine(SeatNode<O, B> node, B current);

    /** Returns a fresh state with what is new in the top node's value applied, or {@code state} if nothing is. */
    protected abstract S absorb(S state, SeatNode<O, B> topNode);

    /** Fetches the answer of an operation, once it has been propagated from its seat to the root. */
    protected abstract void collect(O operation, SeatNode<O, B> seat);

    /** Returns the bits that steer this thread from the top node to its seat, lowest first and 1 for right. */
    @SuppressWarnings("deprecation") // Thread.threadId needs Java 19.
    public static long pathOfCurrentThread() {
        // Fibonacci hashing, whose best bits are the highest. Multiples of the golden ratio keep apart: those of ids
        // that differ by d lie at least 1 / (2.62 d) from each other, modulo 1, and so share under log2(d) + 1.4 bits.
        return Long.reverse(Thread.currentThread().getId() * GOLDEN_RATIO);
    }

    /** Tells whether a caller may make a first attempt inline, before it allocates an operation. */
    public final boolean hasFastPath() {
        return retries > 0;
    }

    /**
     * Applies an operation whose first attempt has failed. Wait-free.
     *
     * <p>If this throws, say for lack of memory, the seat is freed all the same. Helpers may have carried the operation
     * upwards by then, so it takes effect at most once, possibly later.
     */
    public void perform(O operation) {
        for (int retry = 0; retry < retries; retry++) {
            Backoff.pause(retry);
            if (tryAtRoot(operation)) {
                return;
            }
        }
        performSeated(operation);
    }

    /** Returns the top node, or null if no operation has needed a seat yet. One step. */
    protected final @Nullable SeatNode<O, B> top() {
        return top;
    }

    @Override
    protected final S gather(S state) {
        SeatNode<O, B> node = top;
        return node == null ? state : absorb(state, node);
    }

    /** Applies an operation through the tree, and tells whether it had to walk past another. */
    final boolean performSeated(O operation) {
        SeatNode<O, B> seat = takeSeat(operation);
        try {
            seat.propagate();
            collect(operation, seat);
            return seat.parent() != null;
        } finally {
            seat.vacate();
        }
    }

    private SeatNode<O, B> takeSeat(O operation) {
        SeatNode<O, B> node = topOrNew();
        for (long path = pathOfCurrentThread(); !node.trySit(operation); path >>>= 1) {
            node = node.childOrNew((path & 1) != 0);
        }
        return node;
    }

    private SeatNode<O, B> topOrNew() {
        SeatNode<O, B> node = top;
        return node != null ? node : Fields.installIfNull(TOP, this, new SeatNode<>(this, null, false));
    }
}
