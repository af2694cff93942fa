package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;

/** Visits the entries of a range in order, as one run of entries after another. Weakly consistent. */
final class LeafWalk {
    /*
     * A walk gathers a few leaves at a time, in order from the last key that it has passed. In between it holds no
     * branch, so an idle iterator pins one batch and no removed subtree.
     *
     * Gathering validates nothing. For a key that stays in the map, its reads include a complete search for that key, so
     * it meets the key. The leaves before that one hold only lesser keys: a node's range grows only over that of an
     * emptied leaf, so never past a key that stays. Ranges that grew may overlap, though, so each leaf is cut at the last
     * key passed, which keeps the keys in order and distinct.
     */

    private static final Leaf[] NO_LEAVES = {};

    /** Batches double from two leaves to this many, so that a short scan stays cheap. */
    private static final int MOST_LEAVES = 16;

    private final Range<?, ?> range;

    /** The start of the range, or just after the current run. */
    private Bound rest;

    private Leaf[] batch = NO_LEAVES;
    private int gathered;
    private int taken;
    private boolean isLastBatch;

    /** The current run is the entries of this leaf from {@code first} to {@code last}, in the range's direction. */
    Leaf leaf = Leaf.EMPTY;

    int first;
    int last;

    LeafWalk(Range<?, ?> range) {
        this.range = range;
        rest = range.start;
    }

    static long count(Range<?, ?> range) {
        long count = 0;
        for (LeafWalk walk = new LeafWalk(range); walk.advance(); ) {
            count += Math.abs(walk.last - walk.first) + 1;
        }
        return count;
    }

    /** Moves to the next run, which is never empty, and tells whether there is one. */
    boolean advance() {
        Order order = range.tree.order;
        Side forward = range.forward;
        while (true) {
            if (taken == gathered) {
                if (isLastBatch) {
                    batch = NO_LEAVES;
                    leaf = Leaf.EMPTY;
                    return false;
                }
                batch = new Leaf[Math.max(2, Math.min(2 * batch.length, MOST_LEAVES))];
                // Both are zero meanwhile, so that the call can be repeated if the comparator throws.
                taken = 0;
                gathered = 0;
                gathered = gather(range.tree.root(), rest, 0);
                isLastBatch = gathered < batch.length;
            }
            Leaf next = batch[taken];
            first = next.firstOfLikelyAll(order, rest, forward);
            last = next.firstOfLikelyAll(order, range.end, forward.opposite());
            batch[taken++] = Leaf.EMPTY;
            if (last != next.edge(forward)) {
                isLastBatch = true;
                taken = gathered;
            }
            if (forward == Side.RIGHT ? first <= last : first >= last) {
                leaf = next;
                rest = new Bound(next.key(last), false);
                return true;
            }
        }
    }

    /** Adds the leaves below {@code top} to the batch, starting with that of {@code from}. Returns its new size. */
    private int gather(Node top, Bound from, int size) {
        Side forward = range.forward;
        Node node = top;
        while (node instanceof Branch branch) {
            if (range.tree.order.turn(branch, from.key(), from.tie(forward)) != forward) {
                size = gather(branch.get(forward.opposite()), from, size);
                if (size == batch.length) {
                    return size;
                }
                from = Bound.NONE;
            }
            node = branch.get(forward);
        }
        batch[size] = (Leaf) node;
        return size + 1;
    }
}
