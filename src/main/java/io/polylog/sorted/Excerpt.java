package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A snapshot of a short range, made by reading its leaves twice. It starts no generation, so updates pay nothing. */
final class Excerpt {
    /*
     * The first pass is a search for every key in the range at once, so each key's leaf is among those that it finds,
     * and stays that key's for as long as it is in the tree. A run that has been replaced never comes back. So if
     * the second pass finds each leaf in the same live state, they were all in the tree with those runs at the instant
     * between the two.
     */

    /** The copy of this many costs about as much as the one path that an update copies after a snapshot. */
    static final int MOST_LEAVES = 16;

    private final Range<?, ?> upward;
    private final Order order;
    private final long startPrefix;
    private final long endPrefix;
    private final Branch entry;

    private final Leaf[] leaves = new Leaf[MOST_LEAVES];
    private final @Nullable Object[] states = new Object[MOST_LEAVES];
    private int count;

    Excerpt(Range<?, ?> range) {
        upward = range.ascending();
        order = range.tree.order;
        startPrefix = order.prefix(upward.start.key());
        endPrefix = order.prefix(upward.end.key());
        entry = range.tree.entry();
    }

    /** Returns a snapshot of just the range's entries, or null if the range is long or has changed meanwhile. */
    @Nullable
    Tree attempt() {
        if (!collect(entry.left()) || !isUnchanged()) {
            return null;
        }
        Object[] all = Run.join(runs());
        int first = Run.first(all, order, upward.start, Side.RIGHT);
        int last = Run.first(all, order, upward.end, Side.LEFT);
        Object[] run = Run.slice(all, first, Math.max(first, last + 1));
        return Tree.ofConstant(order, new Leaf(entry.generation, 1, run));
    }

    private boolean collect(Node node) {
        node.enter(entry.generation);
        if (node instanceof Branch branch) {
            boolean startsLeft = order.turnsLeft(branch, upward.start.key(), startPrefix, upward.start.tie(Side.RIGHT));
            boolean endsLeft = order.turnsLeft(branch, upward.end.key(), endPrefix, Side.RIGHT);
            return (!startsLeft || collect(branch.left())) && (endsLeft || collect(branch.right()));
        }
        if (count == MOST_LEAVES) {
            return false;
        }
        leaves[count] = (Leaf) node;
        states[count] = leaves[count].coldState();
        return Leaf.isLive(states[count++]);
    }

    private boolean isUnchanged() {
        for (int i = 0; i < count; i++) {
            if (leaves[i].state() != states[i]) {
                return false;
            }
        }
        return true;
    }

    private List<Object[]> runs() {
        List<Object[]> runs = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            runs.add(Leaf.runOf(states[i]));
        }
        return runs;
    }
}
