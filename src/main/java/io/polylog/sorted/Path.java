package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.Backoff;
import io.polylog.engine.TreeUpdate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The stack of one operation's searches for one key, after Ko's Figures 7 and 8. Most operations succeed at
 * once and need only the leaf's parent, so the first search keeps no stack, and the second builds it. Each later one
 * backtracks: it starts from the lowest ancestor that is still in the tree. That ancestor is still on the way to the key, because
 * the range of keys routed to a node never shrinks (Lemma 5.3).
 */
final class Path {
    private static final int USUAL_HEIGHT = 24;
    private static final Branch[] NO_STACK = {};

    private final Tree tree;
    private final @Nullable Object key;
    private final Side tie;

    /** The ancestors of the tip, from the entry node down. Each was once the parent of the next, but may not be now. */
    private Branch[] stack = NO_STACK;

    /** The parent of the leaf that the first search found, or null before it. */
    private @Nullable Branch firstParent;

    private int depth;

    /** Where backtracking starts: at or above the highest node on whose children the last attempt relied. */
    private int resume;

    private int retries;

    /** Starts a path to {@code key}, or with none to the edge on the side {@code tie}. See {@link Order#turn}. */
    Path(Tree tree, @Nullable Object key, Side tie) {
        this.tree = tree;
        this.key = key;
        this.tie = tie;
    }

    /** Tells whether the last search kept a stack, without which only the parent is known. */
    boolean hasStack() {
        return depth > 0;
    }

    Branch parent() {
        return hasStack() || firstParent == null ? ancestor(1) : firstParent;
    }

    /** Returns the parent of the node that the last search found for 1, its grandparent for 2, and so on. */
    Branch ancestor(int generations) {
        return stack[depth - generations];
    }

    /** Returns a leaf that was the key's at some instant during this call, and keeps only its parent. */
    Leaf firstSearch() {
        // Locals, because each volatile read of a child would have the fields read again.
        Order order = tree.order;
        Object target = key;
        Side onTie = tie;
        Branch parent = tree.entry;
        Object node = parent.left();
        while (node instanceof Branch branch) {
            parent = branch;
            node = order.child(branch, target, onTie);
        }
        firstParent = parent;
        return (Leaf) node;
    }

    /** BacktrackingSearch. Returns a leaf that was the key's at some instant during this call. */
    Leaf search() {
        if (hasStack()) {
            Backoff.pause(retries++);
        }
        Object node = backtrack();
        while (node instanceof Branch branch) {
            push(branch);
            node = tree.order.child(branch, key, tie);
        }
        resume = depth - 2;
        return (Leaf) node;
    }

    /** The search of BacktrackingCleanup. Returns the topmost violation on the way to the key, or null if it met none. */
    @Nullable
    Node findViolation() {
        Node node = backtrack();
        while (!node.isViolationUnder(ancestor(1))) {
            if (!(node instanceof Branch branch)) {
                return null;
            }
            push(branch);
            node = branch.get(tree.order.turn(branch, key, tie));
        }
        resume = depth - 3;
        return node;
    }

    /**
     * Moves on from the leaf that the last search found to its neighbour in the direction {@code toward}, and returns
     * that, or null at the edge of the tree. Reads the way between the two through {@code update}: they are neighbours
     * as long as that holds.
     *
     * <pre>
     *           fork
     *          /    \
     *         a      b
     *          \    /
     *        leaf  neighbour
     * </pre>
     */
    @Nullable
    Leaf cross(Leaf leaf, Side toward, TreeUpdate<Node> update) {
        int fork = depth - 1;
        while (fork > 0 && tree.order.turn(stack[fork], key, tie) == toward) {
            fork--;
        }
        if (fork == 0) {
            return null;
        }
        // The fork's parent comes first, since removing the neighbour may remove the fork.
        resume = fork - 1;
        for (int i = resume; i < depth; i++) {
            update.expect(stack[i], i + 1 < depth ? stack[i + 1] : leaf);
        }
        depth = fork + 1;
        Node node = update.child(stack[fork], toward);
        while (node instanceof Branch branch) {
            push(branch);
            node = update.child(branch, toward.opposite());
        }
        return (Leaf) node;
    }

    /** Pops to a node that is still in the tree, and returns it. The entry node stays, and stands for the root. */
    private Node backtrack() {
        for (depth = resume; depth > 0; depth--) {
            // A marked node may still be linked. This call completes its removal, so that we do not meet it again.
            if (!stack[depth].isFinalized()) {
                return stack[depth];
            }
        }
        depth = 0;
        push(tree.entry);
        return tree.root();
    }

    private void push(Branch branch) {
        if (depth == stack.length) {
            stack = Arrays.copyOf(stack, Math.max(USUAL_HEIGHT, 2 * depth));
        }
        stack[depth++] = branch;
    }
}
