package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The state of an outermost leaf whose outermost few entries are in an immutable list. See {@link Edges}. */
final class Chain extends Overlay {
    /*
     *     first leaf:  1 -> 2 -> 3 -> [4 5 6 7]          last leaf:  [90 91 92 93] <- 94 <- 95
     *
     * On the left a chain only shrinks, and on the right it only grows. So a state never comes back.
     */

    /** The end of the leaf at which this entry is. */
    final Side side;

    final Object key;
    final Object value;

    /** The other entries: a chain on the same side, or a run that is not empty. */
    final Object rest;

    /** Counts this entry and the rest. */
    final int size;

    Chain(Side side, Object key, Object value, Object rest, int size) {
        this.side = side;
        this.key = key;
        this.value = value;
        this.rest = rest;
        this.size = size;
    }

    /** Returns the entries of {@code run} from {@code from} on, with those before {@code to} chained on the left. */
    static Object unroll(Object[] run, int from, int to) {
        int size = Run.size(run);
        Object state = Run.slice(run, to, size);
        for (int i = to - 1; i >= from; i--) {
            state = new Chain(Side.LEFT, Run.key(run, i), Run.value(run, i), state, size - i);
        }
        return state;
    }

    <K, V> Map.Entry<K, V> entry() {
        return Run.entryOf(key, value);
    }

    @Override
    @Nullable
    Object get(Order order, Object sought) {
        Object state = this;
        while (state instanceof Chain link) {
            if (order.compare(sought, link.key) == 0) {
                return link.value;
            }
            state = link.rest;
        }
        return Run.get((Object[]) state, order, sought);
    }

    @Override
    Object[] toRun() {
        Object[] run = new Object[2 * size];
        Object state = this;
        while (state instanceof Chain link) {
            int index = side == Side.LEFT ? size - link.size : link.size - 1;
            run[2 * index] = link.key;
            run[2 * index + 1] = link.value;
            state = link.rest;
        }
        Object[] inner = (Object[]) state;
        System.arraycopy(inner, 0, run, side == Side.LEFT ? run.length - inner.length : 0, inner.length);
        return run;
    }
}
