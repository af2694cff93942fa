package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.sorted.Scx.Link;

/** One attempt to remove a leaf's first keys that also hands the next ones over to the leaf on its left. */
final class Handover {
    /*
     * A leaf's first key is a routing key, whose removal takes an SCX. So would each step of a program that drains a
     * range in the middle of the map. Behind the keys of the left neighbour, they go by one CAS each:
     *
     *              5                           8'
     *           /     \                    /       \
     *          2       9        ->        2'        9'
     *         / \     / \                / \       / \
     *        A  [2] [5 6 7 8] B         A [2 6 7]' [8]' B
     *
     * Every node whose range changes is replaced, so no live range shrinks, or grows past a key that stays. A cleanup
     * for a key that moves would lose its violation, so there must be none on the right spine.
     */

    private final Path path;
    private final int level;
    private final TreeUpdate update;
    private final Branch fork;
    private final Object[] next;

    private final Leaf giver;
    private final Object[] receiverRun;
    private boolean sawViolation;

    /** Reads the two leaves that meet at the branch on a level of the path. The right one is to hold {@code next}. */
    Handover(Path path, int level, TreeUpdate update, Object[] next) {
        this.path = path;
        this.level = level;
        this.update = update;
        this.next = next;
        fork = path.at(level);
        giver = nearestLeaf(Side.RIGHT);
        receiverRun = update.run(nearestLeaf(Side.LEFT));
    }

    private Leaf nearestLeaf(Side side) {
        Branch parent = fork;
        Node node = update.child(fork, side);
        while (true) {
            sawViolation |= side == Side.RIGHT && node.isViolationUnder(parent);
            if (!(node instanceof Branch branch)) {
                return (Leaf) node;
            }
            parent = branch;
            node = update.child(branch, side.opposite());
        }
    }

    /** Returns how many keys would move: all but one, or as many as fit. */
    private int count() {
        return Math.min(Run.size(next) - 1, path.tree.capacity - Run.size(receiverRun));
    }

    /** If not, the update has only been read from, and may go on in another way. */
    boolean isPossible() {
        return !sawViolation && count() > 0;
    }

    /** Makes the change if the right leaf is {@code leaf} and still holds {@code run}, and tells whether it did. */
    boolean attempt(Leaf leaf, Object[] run) {
        if (giver != leaf || update.run(leaf) != run) {
            return false;
        }
        Object[] grown = Run.join(receiverRun, Run.slice(next, 0, count()));
        Object[] kept = Run.slice(next, count(), Run.size(next));
        Link top = update.remove(fork);
        Node left = update.copySpine(top.left, top.left.weight, Side.RIGHT, grown);
        Node right = update.copySpine(top.right, top.right.weight, Side.LEFT, kept);
        Object key = Run.key(kept, 0);
        Branch fresh = update.branch(key, Prefix.of(key), fork.weight, Side.LEFT, left, right);
        if (!path.tryReplace(update, level - 1, fork, fresh, Path.NONE, null)) {
            return false;
        }
        path.tree.addToSize(Run.size(next) - Run.size(run));
        return true;
    }
}
