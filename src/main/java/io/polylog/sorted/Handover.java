package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.sorted.Scx.Link;

/** One attempt to remove a leaf's first keys that also moves its border with the leaf on its left. */
final class Handover {
    /*
     * A leaf's first key is a routing key, whose removal takes an SCX. So would each step of a program that drains a
     * range in the middle of the map. Behind a key that stays, they go by one CAS each. So the leaf takes the last key
     * of its neighbour, or if that is sparse, as it is later in the drain, gives it all of its own but one:
     *
     *              5                           8'
     *           /     \                    /       \
     *          2       9        ->        2'        9'
     *         / \     / \                / \       / \
     *        A  [2] [5 6 7 8] B         A [2 6 7]' [8]' B
     *
     * Every node whose range changes is replaced, so no live range shrinks, or grows past a key that stays. A cleanup
     * for a key that moves would lose its violation, so there must be none on either spine.
     */

    private final Path path;
    private final int level;
    private final TreeUpdate update;
    private final Branch fork;
    private final Object[] next;

    private final Leaf higher;
    private final Object[] lower;
    private boolean sawViolation;

    /** Reads the two leaves that meet at the branch on a level of the path. The right one is to hold {@code next}. */
    Handover(Path path, int level, TreeUpdate update, Object[] next) {
        this.path = path;
        this.level = level;
        this.update = update;
        this.next = next;
        fork = path.at(level);
        higher = nearestLeaf(Side.RIGHT);
        lower = update.run(nearestLeaf(Side.LEFT));
    }

    private Leaf nearestLeaf(Side side) {
        Branch parent = fork;
        Node node = update.child(fork, side);
        while (true) {
            sawViolation |= node.isViolationUnder(parent);
            if (!(node instanceof Branch branch)) {
                return (Leaf) node;
            }
            parent = branch;
            node = update.child(branch, side.opposite());
        }
    }

    /** Returns how many keys the left leaf would have. */
    private int cut() {
        int size = Run.size(lower);
        return size == 1 || path.tree.isSparse(size)
                ? Math.min(size + Run.size(next) - 1, path.tree.capacity)
                : size - 1;
    }

    /** If not, the update has only been read from, and may go on in another way. */
    boolean isPossibleFor(Leaf leaf) {
        return higher == leaf && !sawViolation && cut() != Run.size(lower);
    }

    /** Makes the change if the right leaf still holds {@code run}, and tells whether it did. */
    boolean attempt(Object[] run) {
        if (update.run(higher) != run) {
            return false;
        }
        Object[] both = Run.join(lower, next);
        int cut = cut();
        Link top = update.remove(fork);
        Node left = update.copySpine(top.left, top.left.weight, Side.RIGHT, Run.slice(both, 0, cut));
        Node right = update.copySpine(top.right, top.right.weight, Side.LEFT, Run.slice(both, cut, Run.size(both)));
        Object key = Run.key(both, cut);
        Branch fresh = update.branch(key, Prefix.of(key), fork.weight, Side.LEFT, left, right);
        if (!path.tryReplace(update, level - 1, fork, fresh, Path.NONE, null)) {
            return false;
        }
        path.tree.addToSize(Run.size(next) - Run.size(run));
        return true;
    }
}
