package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.Backoff;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fast paths of an append and of a poll of the first entry, for a map that is a log or a priority queue. */
final class Edges {
    /*
     * A leaf stays outermost for as long as it is in the tree, and no branch routes by the first key of the map. So
     * either is one CAS with no search. With a Chain, only one in several copies the run.
     */

    /** A chain ends where the size of its leaf is a multiple of this, which bounds its length. */
    private static final int STRIDE = 8;

    private Edges() {}

    /** Adds an entry after all others, and tells whether it did. */
    static boolean tryAppend(Tree tree, Object key, Object value) {
        Leaf leaf = tree.find(Bound.NONE, Side.LEFT);
        Object state = leaf.state();
        Object lastKey;
        int size;
        if (state instanceof Chain chain && chain.side == Side.RIGHT) {
            lastKey = chain.key;
            size = chain.size + 1;
        } else if (state instanceof Object[] run && run.length > 0) {
            lastKey = Run.key(run, Run.size(run) - 1);
            size = Run.size(run) + 1;
        } else {
            return false;
        }
        if (!tree.fitsInLastLeaf(size) || tree.order.compare(key, lastKey) <= 0) {
            return false;
        }
        leaf.noteInsertion(0);
        Chain longer = new Chain(Side.RIGHT, key, value, state, size);
        return tryChange(tree, leaf, state, size % STRIDE == 0 ? longer.toRun() : longer, 1);
    }

    /** Removes and returns the first entry. Returns null if that is beyond {@code end}, or takes more than a CAS. */
    static <K, V> Map.@Nullable Entry<K, V> tryPoll(Tree tree, Bound end) {
        Leaf leaf = tree.find(Bound.NONE, Side.RIGHT);
        for (int failures = 0; ; Backoff.pause(failures++)) {
            Object state = leaf.state();
            // Made first, so that a lack of memory cannot lose the entry.
            Map.Entry<K, V> entry;
            if (state instanceof Chain chain && chain.side == Side.LEFT) {
                entry = chain.entry();
            } else if (state instanceof Object[] run && Run.size(run) > 1) {
                entry = Run.entry(run, 0);
            } else {
                return null;
            }
            if (!tree.order.admits(end, Side.LEFT, entry.getKey())) {
                return null;
            }
            Object rest = state instanceof Chain chain ? chain.rest : withoutFirst(tree, leaf, (Object[]) state);
            if (tryChange(tree, leaf, state, rest, -1)) {
                return entry;
            }
        }
    }

    /** Any other use of the leaf would undo a chain, so it takes a streak of polls to make one. */
    private static Object withoutFirst(Tree tree, Leaf leaf, Object[] run) {
        int size = Run.size(run);
        int unchained = leaf.countPoll(tree.capacity / STRIDE) ? Math.max(1, (size - 1) / STRIDE * STRIDE) : size - 1;
        return Chain.unroll(run, 1, size - unchained);
    }

    private static boolean tryChange(Tree tree, Leaf leaf, Object state, Object next, int growth) {
        // Linearization point. Fails if another update came first, or the leaf is sealed.
        if (!leaf.compareAndSet(state, next)) {
            return false;
        }
        tree.addToSize(growth);
        return true;
    }
}
