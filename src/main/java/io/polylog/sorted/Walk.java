package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.lang.invoke.MethodHandles;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A position that moves through a range in order. Each move sees all updates that have returned before it. */
class Walk {
    /*
     * While its leaf is in the state in which the walk read it, the next slot of the run is the next entry. At the end
     * of the run, the walk's Trail leads to the next leaf. Ranges never shrink: so if that leaf is in the tree, and
     * this one too, the two are still neighbours. Thus a walk over a map that does not change compares no keys, except
     * with its bounds.
     *
     * Otherwise the walk searches from its own key, or from a Bookmark. That validates nothing. For a key that stays in
     * the map, its reads include a complete search for that key, so it meets the key. The leaves before that one hold
     * only lesser keys: a range never grows past a key that stays. Ranges that grew may overlap, though, so each leaf
     * is cut at the walk's key, which keeps the keys in order and distinct.
     */

    private static final Apart<Boolean> LEAVE_RUN = new Apart<>(MethodHandles.lookup(), "leaveRun", boolean.class);
    private static final Apart<Boolean> RESUME =
            new Apart<>(MethodHandles.lookup(), "resume", boolean.class, boolean.class);
    private static final Apart<Boolean> SEEK = new Apart<>(MethodHandles.lookup(), "seek", boolean.class, Bound.class);
    private static final Apart<@Nullable Bound> BOOKMARK =
            new Apart<>(MethodHandles.lookup(), "bookmark", Bound.class, Bound.class);

    final Range<?, ?> range;
    private final int step;

    private Leaf leaf;

    /** The state in which the leaf was read, or null if it was on its way out. */
    private @Nullable Object seen;

    /** Empty at the end of the walk. */
    private Object[] run;

    private int index;

    /** The index of the last entry of the run that is in range. */
    private int last;

    /** The way to the leaf, unless that came from the tree's note of its edge. Fenced, if a bookmark may need it. */
    private @Nullable Trail trail;

    /** Starts at the first entry of the range. */
    @SuppressWarnings("NullAway.Init") // Each field is set before its first use. A default would cost a write barrier.
    Walk(Range<?, ?> range) {
        this.range = range;
        step = range.forward == Side.RIGHT ? 1 : -1;
        // A bookmark needs the trail, which cannot be made once the leaf has gone.
        if (range.start.key() != null || !tryEnterEdge() || needsBookmark(run)) {
            SEEK.call(this, range.start);
        }
    }

    static long count(Range<?, ?> range) {
        long count = 0;
        for (Walk walk = new Walk(range); walk.hasEntry(); walk.leap()) {
            count += Math.abs(walk.last - walk.index) + 1;
            walk.index = walk.last;
        }
        return count;
    }

    final boolean hasEntry() {
        return run.length > 0;
    }

    final Object key() {
        return Run.key(run, index);
    }

    final Object value() {
        return Run.value(run, index);
    }

    final void advance() {
        if (!tryStep()) {
            leap();
        }
    }

    /** Advances if the next entry is in the next slot. */
    final boolean tryStep() {
        if (index == last || !isFresh()) {
            return false;
        }
        index += step;
        return true;
    }

    /** Advances in any other case. */
    final void leap() {
        LEAVE_RUN.call(this);
    }

    /** Returns the key before the last step, if that was a {@link #tryStep}. */
    final Object keyBeforeStep() {
        return Run.key(run, index - step);
    }

    /** Reads the entry again if it may have changed, or moves on if it is gone. Tells whether there is one. */
    final boolean refresh() {
        return hasEntry() && (isFresh() || RESUME.call(this, true));
    }

    /** Moves on before each action, since that may remove its key and then change it. */
    @SuppressWarnings("unchecked")
    final <K, V> void forEachEntry(BiConsumer<? super K, ? super V> action) {
        while (refresh()) {
            K key = (K) key();
            V value = (V) value();
            advance();
            action.accept(key, value);
        }
    }

    private boolean isFresh() {
        return leaf.state() == seen || range.tree.isSnapshot();
    }

    boolean leaveRun() {
        // The leaf may be fresh again, if what failed the step was an SCX that has let go of it unchanged.
        if (index != last || !isFresh()) {
            return resume(false);
        }
        if (last != Run.edge(run, range.forward)) {
            finish();
        } else if (!tryCross()) {
            SEEK.call(this, new Bound(key(), false));
        }
        return hasEntry();
    }

    private boolean tryCross() {
        Trail here = trail != null ? trail : Trail.to(range.tree, Bound.NONE, range.forward);
        if (here.leaf != leaf) {
            return false;
        }
        Trail next = here.next(range.tree.order, Bound.NONE, range.forward);
        if (next == null) {
            finish();
            return true;
        }
        Object state = next.leaf.coldState();
        if (!(Leaf.isLive(state) || range.tree.isSnapshot()) || !isFresh() || !canKeep(next)) {
            return false;
        }
        enter(next.leaf, state, Run.edge(Leaf.runOf(state), range.forward.opposite()));
        trail = hasEntry() ? next : null;
        return true;
    }

    /** Finds the walk's place again, in its leaf if that is still in the tree. */
    boolean resume(boolean inclusive) {
        Bound own = new Bound(key(), inclusive);
        Bound from = needsBookmark(run) ? BOOKMARK.call(this, own) : own;
        if (from == null) {
            finish();
            return false;
        }
        Object state = leaf.coldState();
        boolean isInLeaf = Leaf.isLive(state) && canKeep(trail) && tryEnter(leaf, state, from);
        return isInLeaf ? hasEntry() : SEEK.call(this, from);
    }

    /** A descending iterator of the skip list compares its key too, whatever has become of it. */
    private boolean needsBookmark(Object[] entries) {
        Tree tree = range.tree;
        return step > 0 && entries.length > 0 && !tree.isSnapshot() && !tree.order.isImmutable(Run.key(entries, 0));
    }

    /** Tells whether an old trail will do for a run that has just been read from its leaf. */
    private boolean canKeep(@Nullable Trail old) {
        return old == null || !needsBookmark(run) || old.isFenced();
    }

    @Nullable
    Bound bookmark(Bound own) {
        return trail == null ? own : Bookmark.find(range.tree, trail, run, index, own);
    }

    boolean seek(Bound from) {
        Trail next = Trail.to(range.tree, from, range.forward);
        while (next != null) {
            Object state = next.leaf.coldState();
            if (needsBookmark(Leaf.runOf(state)) && !next.isFenced()) {
                next = Trail.to(range.tree, from, range.forward);
            } else if (tryEnter(next.leaf, state, from)) {
                trail = hasEntry() ? next : null;
                return hasEntry();
            } else {
                next = next.next(range.tree.order, from, range.forward);
            }
        }
        finish();
        return false;
    }

    private boolean tryEnterEdge() {
        Leaf edge = range.tree.find(range.start, range.forward);
        return tryEnter(edge, edge.coldState(), range.start);
    }

    private boolean tryEnter(Leaf next, @Nullable Object state, Bound from) {
        Object[] entries = Leaf.runOf(state);
        int first = Run.first(entries, range.tree.order, from, range.forward);
        if (!Run.has(entries, first)) {
            return false;
        }
        enter(next, state, first);
        return true;
    }

    private void enter(Leaf next, @Nullable Object state, int first) {
        Object[] entries = Leaf.runOf(state);
        int end = Run.firstOfLikelyAll(entries, range.tree.order, range.end, range.forward.opposite());
        if ((end - first) * step < 0) {
            finish();
            return;
        }
        leaf = next;
        seen = Leaf.isLive(state) ? state : null;
        run = entries;
        index = first;
        last = end;
    }

    private void finish() {
        leaf = Leaf.NONE;
        seen = null;
        run = Run.EMPTY;
        trail = null;
    }
}
