package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.Backoff;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One operation on the first entry between two bounds, in the direction {@code toward}. */
final class Seek<K, V> extends Attempts {
    /*
     * If the leaf of the start has an entry beyond the start, that is the first: a nearer key could enter only through
     * this leaf. So a query is linearized like Find, and a removal is an ordinary one. Otherwise the first entry is in
     * the next leaf, and a nearer key could enter through either. Then a query validates both leaves and the way
     * between them with VLX, and a removal makes its SCX depend on them.
     */

    private static final Apart<Boolean> CROSS = new Apart<>(MethodHandles.lookup(), "cross", boolean.class);
    private static final Apart<Boolean> TRY_ACROSS =
            new Apart<>(MethodHandles.lookup(), "tryAcrossOrReload", boolean.class, Object[].class);
    private static final Apart<Map.@Nullable Entry<?, ?>> POLL =
            new Apart<>(MethodHandles.lookup(), "pollNow", Map.Entry.class);

    private final Bound start;
    private final Bound end;
    private final Side toward;

    private int index;

    /** What makes {@link #leaf} the next one, or null if it is the leaf of the start. */
    private @Nullable TreeUpdate crossing;

    Seek(Tree tree, Bound start, Bound end, Side toward) {
        this(tree, tree.find(start, toward), start, end, toward);
    }

    private Seek(Tree tree, Leaf leaf, Bound start, Bound end, Side toward) {
        super(tree, leaf, leaf.run());
        this.start = start;
        this.end = end;
        this.toward = toward;
    }

    /** Returns the entry, or null if there is none. Makes no object for the operation unless it must change leaves. */
    static <K, V> Map.@Nullable Entry<K, V> peek(Tree tree, Bound start, Bound end, Side toward) {
        Leaf leaf = tree.find(start, toward);
        Object state = leaf.state();
        if (state instanceof Chain chain) {
            if (start.key() == null && chain.side != toward) {
                return tree.order.admits(end, toward.opposite(), chain.key) ? chain.entry() : null;
            }
            state = leaf.flatState();
        }
        Object[] run = Leaf.keysOf(state);
        int index = Run.first(run, tree.order, start, toward);
        if (Run.has(run, index)) {
            Object key = Run.key(run, index);
            return tree.order.admits(end, toward.opposite(), key) ? Run.entryOf(key, Leaf.valueOf(state, index)) : null;
        }
        if (run.length == 0) {
            return null;
        }
        Seek<K, V> seek = new Seek<>(tree, leaf, start, end, toward);
        return CROSS.call(seek) && seek.isInRange() ? Run.entry(seek.run, seek.index) : null;
    }

    /** Removes and returns the entry, or returns null if there is none. */
    @SuppressWarnings("unchecked")
    static <K, V> Map.@Nullable Entry<K, V> poll(Tree tree, Bound start, Bound end, Side toward) {
        if (start.key() == null && toward == Side.RIGHT) {
            Map.Entry<K, V> first = Edges.tryPoll(tree, end);
            // An idle scheduler asks again and again for what is due, and should not undo the chain.
            if (first != null || (end.key() != null && peek(tree, start, end, toward) == null)) {
                return first;
            }
        }
        return (Map.Entry<K, V>) POLL.call(new Seek<K, V>(tree, start, end, toward));
    }

    @Override
    Path newPath() {
        return new Path(tree, start.key(), start.tie(toward));
    }

    Map.@Nullable Entry<K, V> pollNow() {
        while (locate()) {
            // Made first, so that a lack of memory cannot lose the entry.
            Map.Entry<K, V> entry = Run.entry(run, index);
            if (tryRemove(index)) {
                return entry;
            }
        }
        return null;
    }

    /**
     * Going right, removes the entry and those after it in its leaf and range. Returns the last key if the range may
     * go on, and otherwise null.
     */
    @Nullable
    Object pollRun() {
        while (locate()) {
            int last = Math.max(index, Run.firstOfLikelyAll(run, tree.order, end, Side.LEFT));
            if (tryRemove(last)) {
                return Run.has(run, last + 1) ? null : Run.key(run, last);
            }
        }
        return null;
    }

    /** Goes from the leaf of the start to the entry, and tells whether there is one. */
    private boolean locate() {
        index = Run.first(run, tree.order, start, toward);
        return (Run.has(run, index) || (run.length > 0 && CROSS.call(this))) && isInRange();
    }

    private boolean isInRange() {
        return tree.order.admits(end, toward.opposite(), Run.key(run, index));
    }

    boolean cross() {
        for (int failures = 0; ; Backoff.pause(failures++)) {
            Path found = search();
            TreeUpdate way = new TreeUpdate(found.generation());
            run = way.run(leaf);
            index = Run.first(run, tree.order, start, toward);
            if (Run.has(run, index)) {
                return true;
            }
            Leaf next = found.cross(leaf, toward, way);
            if (next == null) {
                return false;
            }
            run = way.run(next);
            // Linearization point of a query.
            if (way.validate()) {
                crossing = way;
                leaf = next;
                index = Run.edge(run, toward.opposite());
                return true;
            }
        }
    }

    private boolean tryRemove(int last) {
        Object[] rest = Run.without(run, index, last + 1);
        return (crossing == null && tryUpdate(rest)) || TRY_ACROSS.call(this, rest);
    }

    /** After a failure, returns to the leaf of the start. */
    boolean tryAcrossOrReload(Object[] rest) {
        if (crossing != null && path != null) {
            if (new Reshaping(path, leaf, run, rest, crossing).attempt()) {
                return true;
            }
            crossing = null;
            search();
        }
        pause();
        recover();
        run = leaf.run();
        return false;
    }
}
