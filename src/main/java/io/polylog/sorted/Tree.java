package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.Fields;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The chromatic tree: its plain searches and updates, its cleanup, its snapshots. Tests extend it to defer cleanup. */
class Tree implements Serializable {
    /*
     * A chromatic tree is a red-black tree that may owe some rebalancing. Entries are in the leaves. Every path from
     * the root to a leaf has the same total weight, always. A violation is an overweight node, or a red child of a red
     * node; with none, the tree is red-black. An update that makes a violation then runs cleanup along its key, where
     * the violation stays until it is gone. So the height is O(c + log n), with c updates in progress.
     *
     * LEAVES. A leaf holds up to `capacity` entries where the paper's holds one, and is a cell: most updates are one
     * CAS from one run of entries to the next. Every other change is an SCX (see Reshaping and Rebalancing), which
     * freezes the same field of each leaf that it removes. So that CAS succeeds only on a leaf that is in the tree, and
     * since the range of keys routed to a node never shrinks (Lemma 5.3), the leaf is still the right one. Streaks of
     * new values, of appends and of polls do without the copy: see Overlay.
     *
     * A removed node keeps its contents, so a search needs only reads: each node that it visits was on the way to its
     * key at some instant since it began. It is linearized when it reads the leaf, or just before the leaf's removal.
     *
     * SNAPSHOTS. Each node belongs to the generation that made it. A snapshot seals the entry node, and swings the tree
     * to a copy of that in a new generation. The root that the two share is the snapshot:
     *
     *     entry:old    entry:new                       entry:old    entry:new
     *            \      /                                  |            |
     *              root          after an update         root         root'
     *             /    \            of leaf b            /   \        /   \
     *            a      b                               a     b      a     b'      (one a, shared)
     *
     * An operation runs in the generation of the entry node that it read. It changes only that generation's nodes, and
     * copies the older part of its path. It seals each older node before it looks into it, from the top down.
     *
     * So an operation that began before the swing may still change an old node, but only one into which nobody newer
     * has looked. It was running at the swing, and is linearized just before it. This is why even a plain get must
     * seal: otherwise it could miss such a change, and the snapshot, which came before the get, show it. The child of a
     * sealed branch can never be removed by its own generation, so sealing never meets a removed node.
     */

    private static final long serialVersionUID = 1;

    static final int DEFAULT_CAPACITY = 32;

    private static final VarHandle ENTRY = Fields.handle(MethodHandles.lookup(), "entry", Branch.class);
    private static final VarHandle COUNT = Fields.handle(MethodHandles.lookup(), "count", long.class);
    private static final VarHandle STRIPES = Fields.handle(MethodHandles.lookup(), "stripes", LongAdder.class);

    private static final Apart<Leaf> FIND_EDGE =
            new Apart<>(MethodHandles.lookup(), "findEdge", Leaf.class, Side.class);
    private static final Apart<@Nullable Void> CLEANUP =
            new Apart<>(MethodHandles.lookup(), "cleanup", void.class, Path.class);

    /** Every tree begins as if a snapshot of this had just been taken, and so has no node until its first update. */
    private static final Branch EMPTY = Branch.entry(new Object(), Leaf.EMPTY);

    static final Tree EMPTY_SNAPSHOT = new Tree(Order.NATURAL, 0, EMPTY);

    static {
        EMPTY.seal();
        Leaf.EMPTY.seal();
        // An initializer that ran out of memory or stack in the middle of an update would break every map for good.
        for (Class<?> type : List.of(
                Slot.class,
                Seek.class,
                HotRun.class,
                Reshaping.class,
                TreeUpdate.class,
                Scx.class,
                Rebalancing.class,
                Rule.class)) {
            Fields.initialize(MethodHandles.lookup(), type);
        }
    }

    final transient Order order;

    /**
     * The most entries in a leaf, but see {@link #fitsInLastLeaf}. With 1 this is the paper's tree. 0 in a snapshot,
     * which nobody updates.
     */
    final transient int capacity;

    /** The sentinel of the current generation. Sealed only between the two steps of a snapshot. */
    private transient volatile Branch entry;

    /**
     * The outermost leaves, or null. A leaf stays outermost for as long as it is in the tree. Whoever sets one of
     * these, or removes a leaf, then drops what is stale, so that they hold no removed entry.
     */
    private transient volatile @Nullable Leaf leftmost;

    private transient volatile @Nullable Leaf rightmost;

    /** With the stripes, which come with the first race for it, the size. Trails the updates in progress. */
    private transient volatile long count;

    private transient volatile @Nullable LongAdder stripes;

    /** A guess that new keys come in order. Races on it are harmless. */
    private transient boolean appending;

    Tree(Order order, int capacity) {
        this(order, capacity, EMPTY);
    }

    private Tree(Order order, int capacity, Branch entry) {
        this.order = order;
        this.capacity = capacity;
        this.entry = entry;
    }

    /** Returns the snapshot that has this root. Its readers are of a generation of their own, so they seal. */
    static Tree ofConstant(Order order, Node root) {
        return new Tree(order, 0, Branch.entry(new Object(), root));
    }

    /** Gives a tree that no other thread has seen its contents. */
    final void load(Node root, long size) {
        entry = Branch.entry(root.generation, root);
        count = size;
        dropStaleEdges();
    }

    final boolean isSnapshot() {
        return capacity == 0;
    }

    final Branch entry() {
        return entry;
    }

    /** Tells whether no snapshot has been taken since {@code node} was made. */
    final boolean isCurrent(Node node) {
        return node.generation == entry.generation;
    }

    /** Returns the entry node, after completing any snapshot that has sealed it. */
    final Branch openEntry() {
        Branch seen = entry;
        while (!seen.isOpen()) {
            beginGeneration(seen);
            seen = entry;
        }
        return seen;
    }

    /** Returns a tree that for ever holds what this one held at one instant of the call. */
    final Tree snapshot() {
        if (isSnapshot()) {
            return this;
        }
        Branch seen = entry;
        Node root = seen.left();
        // An older root is a constant already: there has been no update since the last snapshot.
        if (root.generation == seen.generation) {
            seen.seal();
            root = seen.left();
            beginGeneration(seen);
        }
        return ofConstant(order, root);
    }

    private void beginGeneration(Branch sealed) {
        // Linearization point of the snapshots that sealed this entry node.
        ENTRY.compareAndSet(this, sealed, Branch.entry(new Object(), sealed.left()));
        dropStaleEdges();
    }

    /** The paper's Find. */
    final @Nullable Object get(Object key) {
        Object state = find(key).state();
        return state instanceof Overlay overlay ? overlay.get(order, key) : Run.get(Leaf.runOf(state), order, key);
    }

    /** Returns a leaf that was the key's at some instant during this call. */
    final Leaf find(Object key) {
        return search(key, Side.RIGHT);
    }

    /** The same for a key that may be new. While keys come in order, this takes one comparison. */
    final Leaf findToStore(Object key) {
        if (appending) {
            Leaf last = find(Bound.NONE, Side.LEFT);
            Object[] run = last.keys();
            if (run.length > 0 && order.compare(key, Run.key(run, 0)) >= 0) {
                return last;
            }
            appending = false;
        }
        return find(key);
    }

    final boolean isAppending() {
        return appending;
    }

    final void expectAppendsIfLast(Leaf extended) {
        if (extended == find(Bound.NONE, Side.LEFT)) {
            appending = true;
        }
    }

    /** The same for the leaf where a search from {@code start} in the direction {@code toward} begins. */
    final Leaf find(Bound start, Side toward) {
        Object key = start.key();
        if (key != null) {
            return search(key, start.tie(toward));
        }
        Leaf known = toward == Side.RIGHT ? leftmost : rightmost;
        return known != null && isOpenNow(known) ? known : FIND_EDGE.call(this, toward.opposite());
    }

    Leaf findEdge(Side side) {
        Leaf edge = search(null, side);
        if (isOpenNow(edge)) {
            if (side == Side.LEFT) {
                leftmost = edge;
            } else {
                rightmost = edge;
            }
            dropStaleEdges();
        }
        return edge;
    }

    private Leaf search(@Nullable Object key, Side tie) {
        // Locals, because each volatile read of a child would have the fields read again.
        Order keys = order;
        long prefix = keys.prefix(key);
        Branch top = entry;
        Object generation = top.generation;
        Node node = top.left();
        while (node instanceof Branch branch) {
            branch.enter(generation);
            node = keys.turnsLeft(branch, key, prefix, tie) ? branch.left() : branch.right();
        }
        node.enter(generation);
        return (Leaf) node;
    }

    private boolean isOpenNow(Leaf leaf) {
        return isCurrent(leaf) && !(leaf.state() instanceof Seal);
    }

    final void dropStaleEdges() {
        Leaf left = leftmost;
        if (left != null && !isOpenNow(left)) {
            leftmost = null;
        }
        Leaf right = rightmost;
        if (right != null && !isOpenNow(right)) {
            rightmost = null;
        }
    }

    /** Tells whether a leaf can go from {@code run} to {@code next} with no look at the tree around it. */
    final boolean fitsInPlace(Leaf leaf, Object[] run, Object[] next) {
        if (!isCurrent(leaf)) {
            return false;
        }
        int size = Run.size(next);
        if (next.length >= run.length) {
            return Run.isExtended(run, next) ? canExtend(leaf, next) : size <= capacity || size == Run.size(run);
        }
        // An outermost leaf that shrinks is likely to be drained, so it is not worth joining.
        return size > 0
                && (leaf == leftmost
                        || (Run.key(next, 0) == Run.key(run, 0) && (!isSparse(size) || leaf == rightmost)));
    }

    /** The last leaf may grow twice as large, which halves the splits and joins of a map that is used as a log. */
    final boolean fitsInLastLeaf(int size) {
        return size < 2 * capacity;
    }

    /** Only the last leaf may be extended on the word of a key that can change: see {@link Path#confirmUpperBound}. */
    private boolean canExtend(Leaf leaf, Object[] next) {
        int size = Run.size(next);
        if (leaf == rightmost) {
            return fitsInLastLeaf(size);
        }
        return size <= capacity && (order.isImmutable(Run.key(next, size - 1)) || leaf == find(Bound.NONE, Side.LEFT));
    }

    /** Joining leaves keeps a shrinking map compact. They join at three quarters, so as not to split again at once. */
    final boolean canJoin(int size, int otherSize) {
        return size + otherSize <= capacity * 3 / 4;
    }

    final boolean isSparse(int size) {
        return canJoin(size, size);
    }

    /** One attempt at the commonest update. */
    final boolean tryInPlace(Leaf leaf, Object[] run, Object[] next) {
        // Linearization point. Fails if another update came first, or the leaf is sealed.
        if (!leaf.tryUpdate(run, next, capacity)) {
            return false;
        }
        addToSize(Run.size(next) - Run.size(run));
        return true;
    }

    final void addToSize(long growth) {
        if (growth == 0) {
            return;
        }
        LongAdder striped = stripes;
        if (striped != null) {
            striped.add(growth);
            return;
        }
        long before = count;
        if ((long) COUNT.getAndAdd(this, growth) != before) {
            try {
                STRIPES.compareAndSet(this, null, new LongAdder());
            } catch (OutOfMemoryError e) {
                // The update has been made and counted, and its caller must get its result. The next race tries again.
            }
        }
    }

    final long size() {
        LongAdder striped = stripes;
        return Math.max(0, count + (striped == null ? 0 : striped.sum()));
    }

    final void cleanUpAlong(Path path) {
        try {
            CLEANUP.call(this, path);
        } catch (VirtualMachineError exhausted) {
            // As for a comparator's failure below: a poll must not lose its entry for the sake of balance.
        }
    }

    /** BacktrackingCleanup: rebalances until a path is free of violations. */
    void cleanup(Path path) {
        for (Node violation = nextViolation(path); violation != null; violation = nextViolation(path)) {
            new Rebalancing(path, violation).attempt();
        }
    }

    private static @Nullable Node nextViolation(Path path) {
        try {
            return path.findViolation();
        } catch (Exception comparatorFailure) {
            // The update has taken effect, and its caller must get its result. The violation costs at most a little
            // height, until the next cleanup that passes this way removes it.
            return null;
        }
    }

    final Object writeReplace() {
        return new TreeForm(new Range<>(this), true);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a tree is serialized through its proxy");
    }
}
