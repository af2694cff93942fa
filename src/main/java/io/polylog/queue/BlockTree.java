package io.polylog.queue;

import io.polylog.engine.Fields;
import io.polylog.engine.SeatNode;
import io.polylog.engine.SeatTree;
import io.polylog.queue.Counts.Source;
import io.polylog.queue.Counts.Tally;
import io.polylog.queue.Request.Kind;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The queue's slow path: the tree of Naderibeni and Ruppert, on seats. */
abstract class BlockTree extends SeatTree<Request, Block, State> {
    /*
     * The paper gives each node an unbounded array of blocks, which it searches downwards for an element and upwards
     * for a dequeue's rank. Here a node keeps only its latest block, so that memory follows the contents:
     *
     * Downwards. A block carries a rope of the elements that its parent has not taken in. A refresh trims that rope and
     * appends what is new in its sources, in O(log k) time. The root splices the result into the queue and cuts off one
     * slice for all of the block's polls. This replaces GetEnqueue and DSearch.
     *
     * Upwards. Before a block is read by its parent or replaced, someone advances it: links its batch to the promises
     * for the parent's next two batches.
     *
     *      parent    P ------- P+1 ------- P+2        P is current when B is advanced. P+1 may have read the child
     *                           ^           ^         before B was there, but the LL of P+2 follows P+1, and so B.
     *      child         B -----+-----------+
     *
     * So IndexDequeue takes O(1) steps a level. It also ranks offers, which tells an append its index, and peeks, which
     * the paper lacks. The root counts the top node as its left source.
     */

    private static final VarHandle FIRST_ROOT_BLOCK =
            Fields.handle(MethodHandles.lookup(), "firstRootBlock", Block.class);

    /** Stands in for a state's block until the root has absorbed one. Made on demand, to keep a quiet queue small. */
    private volatile @Nullable Block firstRootBlock;

    /**
     * The capacity last asked for, or 0, and whether the queue is to be closed. The root applies both with each block,
     * which makes a change as wait-free as a seated peek. One that is overwritten is linearized just before the next.
     */
    private volatile int wantedCapacity;

    private volatile boolean wantedClosed;

    BlockTree(Settings settings) {
        // The core makes its own attempts, before it allocates a request.
        super(State.empty(settings), 0);
    }

    /** Applies an operation through the tree, and returns it with its answer. */
    final Request seated(Kind kind, @Nullable Object element) {
        Request request = new Request(kind, element);
        try {
            perform(request);
        } catch (VirtualMachineError e) {
            // A helper may have had the memory that this thread lacked.
            if (!(e instanceof OutOfMemoryError && tryCollect(request))) {
                afterDeath();
                throw e;
            }
        }
        afterTransition();
        return request;
    }

    /** Called by a thread that is about to throw, though its operation may take effect. Must allocate nothing. */
    void afterDeath() {}

    /** Called by a thread that may have applied the operations of others. Must allocate nothing. */
    void afterTransition() {}

    final void wantCapacity(int capacity) {
        wantedCapacity = capacity;
    }

    final void wantClosed() {
        wantedClosed = true;
    }

    /** Returns the wanted settings, or the argument if they are the same. Call it after the LL of a state. */
    final Settings wanted(Settings current) {
        int capacity = wantedCapacity;
        Settings resized = capacity == 0 ? current : current.withCapacity(capacity);
        return wantedClosed ? resized.asClosed() : resized;
    }

    @Override
    protected final boolean tryAtRoot(Request request) {
        return false;
    }

    @Override
    protected final Block emptyNode() {
        return Block.initial();
    }

    /** The paper's CreateBlock. */
    @Override
    protected final Block combine(SeatNode<Request, Block> node, Block current) {
        Counts before = current.counts();
        Request seated = node.seated();
        Request request = seated == null || seated.batch == current.seated() ? null : seated;
        Block left = newBlockOf(node.child(false), before.left());
        Block right = newBlockOf(node.child(true), before.right());
        if (request == null && left == null && right == null) {
            return current;
        }
        advance(node, current);
        if (request != null) {
            request.seat = node;
        }
        Counts after = new Counts(
                request == null ? before.seat() : before.seat().plusOne(request.kind),
                left == null ? before.left() : left.counts().totals(),
                right == null ? before.right() : right.counts().totals());
        Rope pending = current.offeredSince(parentBlock(node).counts().from(sideOf(node)))
                .concat(request == null ? Rope.EMPTY : request.offered)
                .concat(left == null ? Rope.EMPTY : left.offeredSince(before.left()))
                .concat(right == null ? Rope.EMPTY : right.offeredSince(before.right()));
        return current.next(new Batch(before, after), pending, request == null ? current.seated() : request.batch);
    }

    /** The SC that installs the result is the linearization point of new settings, then offers, peeks and polls. */
    @Override
    protected final State absorb(State state, SeatNode<Request, Block> topNode) {
        Block current = rootBlock(state);
        Counts before = current.counts();
        Block top = newBlockOf(topNode, before.left());
        if (top == null) {
            return state;
        }
        current.keepPromises();
        state.markCopied();
        State.Frozen frozen = state.seal();
        Settings settings = wanted(state.settings);
        Rope accepted = top.offeredSince(before.left()).take(settings.free(frozen.contents.size));
        Rope contents = frozen.contents.concat(accepted);
        Counts after = new Counts(Tally.NONE, top.counts().totals(), Tally.NONE);
        Outcome outcome = new Outcome(before, after, accepted.size, contents);
        Block absorbed = current.next(outcome, Rope.EMPTY, null);
        return frozen.thaw(contents.drop(outcome.removed()), accepted.size, settings, absorbed);
    }

    @Override
    protected final void collect(Request request, SeatNode<Request, Block> seat) {
        if (!tryCollect(request)) {
            throw new AssertionError("a propagated operation has not reached the root");
        }
    }

    /** The paper's IndexDequeue. Tells whether the root has applied the request. Allocates nothing. */
    private boolean tryCollect(Request request) {
        State state = loadLinked();
        state.markCopied();
        Block root = state.absorbed;
        if (root == null) {
            return false;
        }
        root.keepPromises();
        Kind kind = request.kind;
        Batch batch = request.batch.get();
        if (batch == null) {
            return false;
        }
        long rank = batch.rank(Source.SEAT, kind, batch.after.seat().of(kind));
        for (SeatNode<Request, Block> node = request.seat; node != null; node = node.parent()) {
            batch = batch.superBatch(sideOf(node), kind, rank);
            if (batch == null) {
                return false;
            }
            rank = batch.rank(sideOf(node), kind, rank);
        }
        ((Outcome) batch).findResponse(request, rank);
        return true;
    }

    /** Returns a child's block, advanced, if it holds operations beyond those that its parent has taken in. */
    private @Nullable Block newBlockOf(@Nullable SeatNode<Request, Block> child, Tally taken) {
        if (child == null) {
            return null;
        }
        Block block = child.loadLinked();
        Counts counts = block.counts();
        if (counts.seat().sum() + counts.left().sum() + counts.right().sum() == taken.sum()) {
            return null;
        }
        advance(child, block);
        return block;
    }

    private void advance(SeatNode<Request, Block> node, Block block) {
        if (!block.batch().isLinkedUp()) {
            block.keepPromises();
            block.batch().linkUp(parentBlock(node).successors());
        }
    }

    private Block parentBlock(SeatNode<Request, Block> node) {
        SeatNode<Request, Block> parent = node.parent();
        return parent == null ? rootBlock(loadLinked()) : parent.loadLinked();
    }

    private Block rootBlock(State state) {
        if (state.absorbed != null) {
            return state.absorbed;
        }
        if (firstRootBlock == null) {
            FIRST_ROOT_BLOCK.compareAndSet(this, null, Block.initial());
        }
        return Objects.requireNonNull(firstRootBlock);
    }

    private static Source sideOf(SeatNode<Request, Block> node) {
        return node.isRight() ? Source.RIGHT : Source.LEFT;
    }
}
