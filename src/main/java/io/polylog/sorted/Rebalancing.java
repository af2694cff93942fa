package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.TreeUpdate;
import org.jspecify.annotations.Nullable;

/** One attempt to apply one of the eleven rebalancing rules. */
final class Rebalancing {
    /*
     * In the rules, x:w(P, Q) is the node x with weight w, its near child P and its far child Q. Near is the side of the
     * violation, so each rule is its own mirror image too. Lower-case nodes are replaced by copies with the same key;
     * capitals are subtrees that move as they are. The parent of x is u.
     *
     * The casts cannot fail, even on what a failed attempt reads. No change alters the weight from a node down to the
     * leaves, so a red node, or a black one level with an overweight one, is a branch.
     *
     * Unlike the paper's, BLK and RB1 copy the lower red node r too. A removed node keeps its children. If a removed red
     * node could keep a live red one, that could later do the same at the same height, and so on for ever: one stalled
     * search would pin all history. Other chains of removed nodes lose height and end, unless both children of a
     * turn red before either is repaired, round after round.
     */

    enum Rule {
        BLK,
        RB1,
        RB2,
        PUSH,
        W1,
        W2,
        W3,
        W4,
        W5,
        W6,
        W7
    }

    /** A rule that was applied, and the side of its violation. */
    record Step(Rule rule, Side side) {}

    private final Tree tree;
    private final TreeUpdate<Node> update;
    private final Branch u;
    private final Branch x;
    private final Side side;

    private Rebalancing(Tree tree, TreeUpdate<Node> update, Branch u, Branch x, Side side) {
        this.tree = tree;
        this.update = update;
        this.u = u;
        this.x = x;
        this.side = side;
    }

    /** The paper's TryRebalance, for the topmost violation on a path. Returns null if the attempt failed. */
    static @Nullable Step tryRebalance(Tree tree, Path path, Node violation) {
        Branch parent = path.ancestor(1);
        Branch grandparent = path.ancestor(2);
        if (violation.weight() == 0) {
            return redRed(tree, path.ancestor(3), grandparent, parent, violation);
        }
        Rebalancing attempt = begin(tree, grandparent, parent, violation);
        return attempt == null ? null : attempt.overweight(path, violation);
    }

    private static @Nullable Step redRed(Tree tree, Branch u, Branch x, Branch a, Node red) {
        Rebalancing attempt = begin(tree, u, x, a);
        return attempt == null ? null : attempt.redRed(a, red);
    }

    private static @Nullable Rebalancing begin(Tree tree, Branch u, Branch x, Node child) {
        TreeUpdate<Node> update = new TreeUpdate<>();
        update.expect(u, x);
        Side side = update.expect(x, child);
        return side == null ? null : new Rebalancing(tree, update, u, x, side);
    }

    /** Repairs a red child of the red {@code a}. Since no violation is above it, x is not red. */
    private @Nullable Step redRed(Branch a, Node red) {
        Side redSide = update.expect(a, red);
        if (redSide == null) {
            return null;
        }
        int w = x.weight();
        Node uncle = far(x);
        if (uncle.weight() == 0) {
            // x:w(a:0(r:0, B), b:0) -> x:w-1(a:1(r:0, B), b:1), with r on either side of a
            Branch black = redSide == side ? node(a, 1, copy(red, 0), far(a)) : node(a, 1, near(a), copy(red, 0));
            return apply(Rule.BLK, node(x, tree.weightUnder(u, w - 1), black, copy(uncle, 1)));
        }
        if (redSide == side) {
            // x:w(a:0(r:0, B), C) -> a:w(r:0, x:0(B, C))
            return apply(Rule.RB1, node(a, w, copy(red, 0), node(x, 0, far(a), uncle)));
        }
        // x:w(a:0(A, b:0(B, C)), D) -> b:w(a:0(A, B), x:0(C, D))
        Branch b = (Branch) red;
        return apply(Rule.RB2, node(b, w, node(a, 0, near(a), near(b)), node(x, 0, far(b), uncle)));
    }

    /** Takes a unit of weight from {@code v}, unless two reds beside it must be repaired first. */
    private @Nullable Step overweight(Path path, Node v) {
        Node sibling = far(x);
        if (sibling.weight() > 1) {
            // x:w(v:k, s:j) -> x:w+1(v:k-1, s:j-1)
            return apply(Rule.W7, pushUp(v, sibling));
        }
        Branch s = (Branch) sibling;
        if (s.weight() == 1) {
            return besideBlack(v, s);
        }
        if (x.weight() == 0) {
            return redRed(tree, path.ancestor(3), u, x, s);
        }
        Node t = near(s);
        return t.weight() == 0 ? redRed(tree, u, x, s, t) : besideRed(v, s, t);
    }

    private @Nullable Step besideBlack(Node v, Branch s) {
        int w = x.weight();
        if (far(s).weight() == 0) {
            // x:w(v:k, s:1(A, r:0)) -> s:w(x:1(v:k-1, A), r:1)
            return apply(Rule.W5, node(s, w, node(x, 1, lighter(v), near(s)), copy(far(s), 1)));
        }
        if (near(s) instanceof Branch r && r.weight() == 0) {
            // x:w(v:k, s:1(r:0(A, B), C)) -> r:w(x:1(v:k-1, A), s:1(B, C))
            return apply(Rule.W6, node(r, w, node(x, 1, lighter(v), near(r)), node(s, 1, far(r), far(s))));
        }
        // x:w(v:k, s:1) -> x:w+1(v:k-1, s:0)
        return apply(Rule.PUSH, pushUp(v, s));
    }

    private @Nullable Step besideRed(Node v, Branch s, Node nephew) {
        int w = x.weight();
        if (nephew.weight() == 1) {
            Branch t = (Branch) nephew;
            if (far(t).weight() == 0) {
                // x:w(v:k, s:0(t:1(A, r:0), D)) -> t:w(x:1(v:k-1, A), s:0(r:1, D))
                return apply(Rule.W4, node(t, w, node(x, 1, lighter(v), near(t)), node(s, 0, copy(far(t), 1), far(s))));
            }
            if (near(t) instanceof Branch r && r.weight() == 0) {
                // x:w(v:k, s:0(t:1(r:0(A, B), C), D)) -> s:w(r:0(x:1(v:k-1, A), t:1(B, C)), D)
                Branch inner = node(r, 0, node(x, 1, lighter(v), near(r)), node(t, 1, far(r), far(t)));
                return apply(Rule.W3, node(s, w, inner, far(s)));
            }
        }
        // x:w(v:k, s:0(t:j, D)) -> s:w(x:1(v:k-1, t:j-1), D)
        Rule rule = nephew.weight() > 1 ? Rule.W1 : Rule.W2;
        return apply(rule, node(s, w, node(x, 1, lighter(v), lighter(nephew)), far(s)));
    }

    private Branch pushUp(Node v, Node s) {
        return node(x, tree.weightUnder(u, x.weight() + 1), lighter(v), lighter(s));
    }

    private @Nullable Step apply(Rule rule, Branch top) {
        return update.replace(u, x, top) ? new Step(rule, side) : null;
    }

    private Node near(Branch branch) {
        return update.child(branch, side);
    }

    private Node far(Branch branch) {
        return update.child(branch, side.opposite());
    }

    /** Replaces {@code namesake} by a node with its key. */
    private Branch node(Branch namesake, int weight, Node near, Node far) {
        update.remove(namesake);
        return side == Side.LEFT
                ? new Branch(namesake.key, weight, near, far)
                : new Branch(namesake.key, weight, far, near);
    }

    private Node copy(Node node, int weight) {
        return Branch.reweigh(update, node, weight);
    }

    private Node lighter(Node node) {
        return copy(node, node.weight() - 1);
    }
}
