package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import org.jspecify.annotations.Nullable;

/** A leaf, and the way that a search took to it. Immutable. */
final class Trail {
    /*
     * The branches on the way may have been removed since, but they keep their children. So the trail still leads on
     * to either side, and there meets each key that has stayed in the map, as a slow search for that key would.
     */

    /** A branch on the way, the side on which the way left it, and the turn above. */
    private record Turn(Branch branch, Side side, @Nullable Turn up) {}

    final Leaf leaf;

    private final @Nullable Turn lowest;

    /** The generation in which the search began. */
    private final Object generation;

    private Trail(Leaf leaf, @Nullable Turn lowest, Object generation) {
        this.leaf = leaf;
        this.lowest = lowest;
        this.generation = generation;
    }

    /** Returns the trail to the leaf where a walk from {@code from} in the direction {@code toward} begins. */
    static Trail to(Tree tree, Bound from, Side toward) {
        Branch entry = tree.entry();
        return descend(entry.left(), null, entry.generation, tree.order, from, toward);
    }

    /**
     * Returns the trail to the next leaf on one side, or null at the edge of the tree. It may pass over leaves that lie
     * before {@code from}. With {@link Bound#NONE} it compares no key.
     */
    @Nullable
    Trail next(Order order, Bound from, Side toward) {
        Turn fork = lowest;
        while (fork != null && fork.side == toward) {
            fork = fork.up;
        }
        if (fork == null) {
            return null;
        }
        Turn across = new Turn(fork.branch, toward, fork.up);
        return descend(fork.branch.child(toward), across, generation, order, from, toward);
    }

    /**
     * Tells whether all that lies to the right is sure to be greater than what the leaf held before this call. Once a
     * branch has been removed, the leaves on its left may grow over the dead ones on its right.
     */
    boolean isFenced() {
        for (Turn turn = lowest; turn != null; turn = turn.up) {
            if (turn.side == Side.LEFT && turn.branch.isRemoved()) {
                return false;
            }
        }
        return true;
    }

    /** Tells whether the same turns still lead from the root to the leaf, which proves that it is in the tree. */
    boolean isRetraceable(Tree tree) {
        return retrace(lowest, tree.entry()) == leaf;
    }

    private static @Nullable Node retrace(@Nullable Turn turn, Branch entry) {
        if (turn == null) {
            return entry.left();
        }
        if (!(retrace(turn.up, entry) instanceof Branch branch)) {
            return null;
        }
        branch.enter(entry.generation);
        return branch.child(turn.side);
    }

    private static Trail descend(
            Node top, @Nullable Turn above, Object generation, Order order, Bound from, Side toward) {
        Side tie = from.tie(toward);
        long prefix = order.prefix(from.key());
        Turn turn = above;
        Node node = top;
        while (node instanceof Branch branch) {
            branch.enter(generation);
            Side side = order.turnsLeft(branch, from.key(), prefix, tie) ? Side.LEFT : Side.RIGHT;
            turn = new Turn(branch, side, turn);
            node = branch.child(side);
        }
        node.enter(generation);
        return new Trail((Leaf) node, turn, generation);
    }
}
