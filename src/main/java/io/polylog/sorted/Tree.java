package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.OutOfLine;
import io.polylog.engine.TreeUpdate;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The chromatic tree: its searches, its three updates and its cleanup. Tests extend it to put cleanup off. */
class Tree implements Serializable {
    /*
     * A chromatic tree is a red-black tree that may owe some rebalancing. Entries are in the leaves. Every path from the
     * root to a leaf has the same total weight, always. A violation is an overweight node, or a red child of a red
     * node; with none, the tree is red-black. An update that makes a violation then runs cleanup along its key, where
     * the violation stays until it is gone. So there are at most as many as updates in progress, c, and the height is
     * O(c + log n).
     *
     * Every change is one SCX that swings one pointer, of u, to fresh nodes. With weights after the colons:
     *
     *     REPLACE     l:w            ->  l':w                the leaf gains, loses or changes an entry
     *     INSERT      l:w            ->  m:w-1(a:1, b:1)     the leaf overflows, and splits
     *     DELETE      x:w(l, s:j)    ->  s':w+j              the leaf is emptied, or its sibling leaf has room for it
     *
     * A removed node keeps its children, so a search needs only reads: each node that it visits was on the way to its
     * key at some instant since it began, and that instant of the leaf is its linearization point.
     *
     * Departures from the paper. A leaf holds up to `capacity` entries where the paper's holds one, so most updates are
     * REPLACE and owe no cleanup. Leaves are never frozen or marked, because whatever removes one freezes its parent.
     * And since a leaf can be empty, one sentinel does for the paper's three, and no key is infinite.
     */

    private static final long serialVersionUID = 1;

    static final int DEFAULT_CAPACITY = 32;

    @SuppressWarnings("FieldCanBeFinal") // See OutOfLine.
    private static MethodHandle tryAnyUpdate = OutOfLine.method(
            MethodHandles.lookup(),
            "tryAnyUpdate",
            boolean.class,
            Path.class,
            Leaf.class,
            Leaf.class,
            TreeUpdate.class);

    final transient Order order;

    /** The most entries in a leaf. With 1 this is the paper's tree. */
    final transient int capacity;

    /** The sentinel, never removed. Its left child is the root; its key and its right child are not used. */
    final transient Branch entry;

    /** Trails the tree by the updates in progress, so it may be negative for a moment. */
    private final transient LongAdder count = new LongAdder();

    Tree(Order order, int capacity) {
        this(order, capacity, new Leaf(1), 0);
    }

    Tree(Order order, int capacity, Node root, long size) {
        this.order = order;
        this.capacity = capacity;
        entry = new Branch("entry", 1, root, new Leaf(1));
        count.add(size);
    }

    final Node root() {
        return entry.left();
    }

    final long size() {
        return Math.max(0, count.sum());
    }

    /** The paper's Find. */
    final @Nullable Object get(Object key) {
        Order keys = order;
        // An Object, here and in the other hot loops, because a Node would cost an interface cast at each level.
        Object node = root();
        while (node instanceof Branch branch) {
            if (keys.compare(key, branch.key) < 0) {
                node = branch.left();
            } else {
                node = branch.right();
            }
        }
        Leaf leaf = (Leaf) node;
        int index = leaf.indexOf(order, key);
        return index < 0 ? null : leaf.value(index);
    }

    /** One attempt to replace the leaf at the end of {@code path} by {@code next}, which may be overfull or empty. Without a stack it fails if the tree's shape must change. */
    final boolean tryUpdate(Path path, Leaf leaf, Leaf next) {
        Branch parent = path.parent();
        int growth = next.size() - leaf.size();
        if (next.size() > capacity || (growth < 0 && isDispensable(parent, leaf, next))) {
            return path.hasStack() && tryUpdate(path, leaf, next, new TreeUpdate<>());
        }
        if (!TreeUpdate.replaceLeaf(parent, leaf, next)) {
            return false;
        }
        if (growth != 0) {
            count.add(growth);
        }
        return true;
    }

    /** The same, but only while all that {@code update} has already read is unchanged. */
    final boolean tryUpdate(Path path, Leaf leaf, Leaf next, TreeUpdate<Node> update) {
        try {
            return (boolean) tryAnyUpdate.invokeExact(this, path, leaf, next, update);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    final boolean tryAnyUpdate(Path path, Leaf leaf, Leaf next, TreeUpdate<Node> update) {
        Branch parent = path.ancestor(1);
        Branch u = parent;
        Node old = leaf;
        Node fresh = next;
        if (next.size() > capacity) {
            // INSERT
            fresh = next.split(weightUnder(u, leaf.weight() - 1), splitPoint(leaf, next));
        } else if (next.size() < leaf.size() && isDispensable(parent, leaf, next)) {
            // DELETE
            u = path.ancestor(2);
            old = parent;
            update.expect(u, parent);
            Side side = update.expect(parent, leaf);
            if (side == null) {
                return false;
            }
            update.remove(parent);
            Node sibling = update.child(parent, side.opposite());
            int weight = weightUnder(u, parent.weight() + sibling.weight());
            if (next.size() == 0) {
                fresh = Branch.reweigh(update, sibling, weight);
            } else if (sibling instanceof Leaf other && next.size() + other.size() <= capacity) {
                fresh = side == Side.LEFT ? next.join(other, weight) : other.join(next, weight);
            } else {
                return false;
            }
        }
        if (!update.replace(u, old, fresh)) {
            return false;
        }
        count.add(next.size() - leaf.size());
        if (fresh.isViolationUnder(u)) {
            cleanup(leaf.key(0));
        }
        return true;
    }

    /** Halves a leaf. But after a new entry at one end more are likely to follow, so that end gets only a quarter. */
    private static int splitPoint(Leaf leaf, Leaf next) {
        int quarter = Math.max(1, next.size() / 4);
        if (next.key(0) != leaf.key(0)) {
            return quarter;
        }
        return next.key(leaf.size()) != leaf.key(leaf.size() - 1) ? next.size() - quarter : next.size() / 2;
    }

    /** Joining leaves keeps a shrinking map compact. They join at three quarters, so as not to split again at once. */
    private boolean isDispensable(Branch parent, Leaf leaf, Leaf next) {
        int limit = capacity * 3 / 4;
        if (parent == entry || 2 * next.size() > limit) {
            return false;
        }
        Node left = parent.left();
        Node sibling = left == leaf ? parent.right() : left;
        return next.size() == 0 || (sibling instanceof Leaf other && next.size() + other.size() <= limit);
    }

    /** The root is always black. Changing its weight changes that of all paths alike. */
    final int weightUnder(Branch parent, int weight) {
        return parent == entry ? 1 : weight;
    }

    /** BacktrackingCleanup: rebalances until the way to {@code key} is free of violations. */
    void cleanup(Object key) {
        Path path = new Path(this, key, Side.RIGHT);
        for (Node violation = nextViolation(path); violation != null; violation = nextViolation(path)) {
            Rebalancing.tryRebalance(this, path, violation);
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
        return new TreeForm(this);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a tree is serialized through its proxy");
    }
}
