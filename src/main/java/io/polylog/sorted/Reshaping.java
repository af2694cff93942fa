package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** One attempt at an update that a CAS on its leaf cannot make. */
final class Reshaping {
    /*
     * Each is one SCX that swings one pointer to fresh nodes. With weights after the colons:
     *
     *     REPLACE     l:w            ->  l':w                the leaf is shared, or loses its first key
     *     INSERT      l:w            ->  m:w-1(a:1, b:1)     the leaf overflows, and splits
     *     DELETE      x:w(l, s:j)    ->  s':w+j              the leaf is emptied, or its sibling leaf has room for it
     *
     * A branch's key is the first key on its right, so that the tree neither holds nor compares a key that has left the
     * map. Nothing is ever inserted before that key, and only its removal can break the rule. That SCX also copies the
     * branches from the one that routes by it down to the leaf, and gives the top one the next key:
     *
     *            5                      6'
     *          /   \                  /    \
     *         A     8       ->       A      8'
     *              / \                     / \
     *          [5 6]  B                 [6]'  B
     *
     * So every node whose range shrinks is removed, and Lemma 5.3 still holds. A cleanup for the key 5 now runs into A,
     * so this update takes over any violation in the copies. The second such removal in a row is a Handover.
     *
     * Nor does a node's range ever grow downwards, on which Bookmark relies. Only the DELETE of the first leaf would
     * make it, so that copies the sibling's left spine too, which is seldom more than one further node.
     */

    private static final Apart<Node> SPLIT = new Apart<>(MethodHandles.lookup(), "split", Node.class);
    private static final Apart<@Nullable Node> DELETE = new Apart<>(MethodHandles.lookup(), "delete", Node.class);
    private static final Apart<Boolean> COMMIT =
            new Apart<>(MethodHandles.lookup(), "commit", boolean.class, Node.class);

    private final Tree tree;
    private final Path path;
    private final Leaf leaf;
    private final Object[] run;
    private final Object[] next;
    private final TreeUpdate update;
    private final boolean deletes;

    /** The level of the branch that routes by a key that this update removes, if any. */
    private final int router;

    /**
     * Prepares to change the leaf at the end of {@code path} from {@code run} to {@code next}, of any size. The change
     * also depends on all that {@code premises} has read, if any.
     */
    Reshaping(Path path, Leaf leaf, Object[] run, Object[] next, @Nullable TreeUpdate premises) {
        tree = path.tree;
        this.path = path;
        this.leaf = leaf;
        this.run = run;
        this.next = next;
        boolean losesFirst = next.length < run.length && (next.length == 0 || Run.key(next, 0) != Run.key(run, 0));
        router = losesFirst ? path.levelOf(Run.key(run, 0)) : Path.NONE;
        deletes = isDispensable(path.at(path.parentLevel()));
        update = premises == null ? new TreeUpdate(path.generation()) : premises;
    }

    /** Makes the change, and tells whether it did. */
    boolean attempt() {
        if (Run.isExtended(run, next) && !path.confirmUpperBound(leaf)) {
            return false;
        }
        boolean splits = next.length > run.length && Run.size(next) > tree.capacity;
        if (!splits && !deletes && router == Path.NONE && update.isEmpty() && leaf.generation == path.generation()) {
            return tree.tryInPlace(leaf, run, next);
        }
        if (router != Path.NONE && !deletes && leaf.isDraining()) {
            Handover handover = new Handover(path, router, update, next);
            if (handover.isPossibleFor(leaf)) {
                return handover.attempt(run);
            }
        }
        if (update.remove(leaf).run != run) {
            return false;
        }
        Node fresh = splits ? SPLIT.call(this) : deletes ? DELETE.call(this) : part(leaf.weight, next, 0);
        return fresh != null && COMMIT.call(this, fresh);
    }

    private boolean isDispensable(Branch parent) {
        if (next.length >= run.length || parent.isEntry() || !tree.isSparse(Run.size(next))) {
            return false;
        }
        Node left = parent.left();
        Node sibling = left == leaf ? parent.right() : left;
        // Only a guess, so it need not seal what it reads.
        return next.length == 0
                || (sibling instanceof Leaf other && tree.canJoin(Run.size(next), Run.size(other.keys())));
    }

    Node split() {
        int cut = splitPoint();
        Leaf lower = part(1, Run.slice(next, 0, cut), Run.size(next) - cut);
        Leaf higher = part(1, Run.slice(next, cut, Run.size(next)), 0);
        int weight = path.at(path.parentLevel()).weightOfChild(leaf.weight - 1);
        Object key = Run.key(next, cut);
        return update.branch(key, Prefix.of(key), weight, Side.LEFT, lower, higher);
    }

    /** Returns a fresh leaf for a part of {@link #next}, which has this many keys after that part. */
    private Leaf part(int weight, Object[] entries, int keysAfter) {
        Leaf fresh = update.leaf(weight, entries);
        if (router != Path.NONE) {
            fresh.markDraining();
        }
        return next.length > run.length ? fresh.inheritNewest(leaf, keysAfter) : fresh;
    }

    /** Halves a leaf. But after a new entry at one end more are likely to follow, so that end gets only an eighth. */
    private int splitPoint() {
        int size = Run.size(next);
        int few = Math.max(1, size / 8);
        if (Run.key(next, 0) != Run.key(run, 0)) {
            return few;
        }
        if (!Run.isExtended(run, next)) {
            return size / 2;
        }
        tree.expectAppendsIfLast(leaf);
        return size - few;
    }

    /** Returns what takes the place of the leaf's parent, or null if the tree has changed. */
    @Nullable
    Node delete() {
        int level = path.parentLevel();
        Scx.Link parent = update.remove(path.at(level));
        Side side = update.sideOf(parent, leaf);
        if (side == null) {
            return null;
        }
        Scx.Link sibling = update.remove(parent.child(side.opposite()));
        int weight = path.at(level - 1).weightOfChild(parent.node.weight + sibling.node.weight);
        if (next.length == 0) {
            return router == Path.NONE
                    ? update.copySpine(sibling.node, weight, Side.LEFT, null)
                    : update.copy(sibling, weight, Side.LEFT, sibling.left, sibling.right);
        }
        Object[] others = sibling.run;
        if (sibling.node instanceof Branch || Run.size(next) + Run.size(others) > tree.capacity) {
            return null;
        }
        return update.leaf(weight, side == Side.LEFT ? Run.join(next, others) : Run.join(others, next));
    }

    boolean commit(Node fresh) {
        int level = path.parentLevel() - (deletes ? 1 : 0);
        Node old = deletes ? path.at(level + 1) : leaf;
        // This key leads to the fresh node. If a branch above needs a new routing key, it is the first there.
        Object key = next.length > 0 ? Run.key(next, 0) : path.at(path.parentLevel()).key;
        if (!path.tryReplace(update, level, old, fresh, router, key)) {
            return false;
        }
        tree.addToSize(Run.size(next) - Run.size(run));
        boolean owesCleanup = fresh.isViolationUnder(path.at(level));
        for (int copied = level; copied > router; copied--) {
            owesCleanup |= path.at(copied).isViolationUnder(path.at(copied - 1));
        }
        if (owesCleanup) {
            tree.cleanUpAlong(path.forCleanup(key));
        }
        return true;
    }
}
