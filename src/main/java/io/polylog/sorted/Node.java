package io.polylog.sorted;

/** A node of the tree. Only the children of a branch ever change; any other change replaces the node by a copy. */
sealed interface Node permits Branch, Leaf {
    /** Returns 0 for red, 1 for black, and more for overweight. A leaf is never red. */
    int weight();

    /** Tells whether this node, as a child of {@code parent}, is overweight or the lower of two reds. */
    default boolean isViolationUnder(Branch parent) {
        return weight() > 1 || (weight() == 0 && parent.weight() == 0);
    }
}
