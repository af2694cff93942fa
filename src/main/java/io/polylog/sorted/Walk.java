package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A position that moves through a range in order. Each move sees all updates that have returned before it. */
class Walk {
    /*
     * While its leaf is in the state in which the walk read it, the next slot of the run is the next entry. At the end
     * of the run, the way to the next leaf is on a stack. The branches there may have been removed since, but they keep
     * their children, and ranges never shrink: so if the leaf that they lead to is in the tree, and this one too, the
     * two are still neighbours. Thus a walk over a map that does not change compares no keys, except with its bounds.
     *
     * Otherwise the walk searches from its own key, or from a Bookmark. That validates nothing. For a key that stays in
     * the map, its reads include a complete search for that key, so it meets the key. The leaves before that one hold
     * only lesser keys: a range never grows past a key that stays. Ranges that grew may overlap, though, so each leaf
     * is cut at the walk's key, which keeps the keys in order and distinct.
     */

    private static final int USUAL_TURNS = 12;
    private static final Branch[] NO_FORKS = {};

    private static final Apart<Boolean> LEAVE_RUN = new Apart<>(MethodHandles.lookup(), "leaveRun", boolean.class);
    private static final Apart<Boolean> RESUME =
            new Apart<>(MethodHandles.lookup(), "resume", boolean.class, boolean.class);
    private static final Apart<Boolean> SEEK = new Apart<>(MethodHandles.lookup(), "seek", boolean.class, Bound.class);
    private static final Apart<Leaf> DESCEND = new Apart<>(MethodHandles.lookup(), "descend", Leaf.class, Bound.class);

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

    /** The last key of the previous leaf. Never compared. */
    private @Nullable Object keyBeforeRun;

    /** The ancestors of {@link #tip} whose other subtrees are still to come, the lowest on top. */
    private Branch[] forks;

    private int depth;

    /** The leaf, unless that came from the tree's note of its edge, or a comparator threw during a search. */
    private @Nullable Leaf tip;

    /** The generation in which the stack was begun. */
    private Object generation;

    /** Starts at the first entry of the range. */
    @SuppressWarnings("NullAway.Init") // Each field is set before its first use. A default would cost a write barrier.
    Walk(Range<?, ?> range) {
        this.range = range;
        step = range.forward == Side.RIGHT ? 1 : -1;
        if (range.start.key() != null || !tryEnter(range.tree.find(range.start, range.forward), range.start)) {
            SEEK.call(this, range.start);
        } else if (needsBookmark()) {
            // A bookmark needs the stack, which cannot be made once the leaf has gone.
            hasStack();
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
        if (!isFresh()) {
            return resume(false);
        }
        if (last != Run.edge(run, range.forward)) {
            finish();
        } else if (!tryCross()) {
            SEEK.call(this, new Bound(key(), false));
        }
        return hasEntry();
    }

    /** Tells whether the stack leads to the leaf, after making it do so if that is the outermost. */
    private boolean hasStack() {
        if (tip != leaf) {
            restart();
            DESCEND.call(this, Bound.NONE);
        }
        return tip == leaf;
    }

    private boolean tryCross() {
        if (!hasStack()) {
            return false;
        }
        if (depth == 0) {
            finish();
            return true;
        }
        Leaf next = DESCEND.call(this, Bound.NONE);
        Object state = next.coldState();
        if (!(Leaf.isLive(state) || range.tree.isSnapshot()) || !isFresh()) {
            return false;
        }
        keyBeforeRun = key();
        enter(next, state, Run.edge(Leaf.runOf(state), range.forward.opposite()));
        return true;
    }

    /** Finds the walk's key again, in its leaf if that is still in the tree. */
    boolean resume(boolean inclusive) {
        Object state = leaf.coldState();
        Object substitute = needsBookmark() ? bookmark(state) : null;
        if (substitute == Bookmark.END) {
            finish();
            return false;
        }
        Bound from = substitute == null ? new Bound(key(), inclusive) : new Bound(substitute, true);
        boolean isInLeaf = Leaf.isLive(state) && tryEnter(leaf, from);
        return isInLeaf ? hasEntry() : SEEK.call(this, from);
    }

    /** A descending iterator of the skip list compares its key too, whatever has become of it. */
    private boolean needsBookmark() {
        return step > 0 && hasEntry() && !range.tree.order.isImmutable(key());
    }

    private @Nullable Object bookmark(@Nullable Object state) {
        Bookmark bookmark = new Bookmark(range.tree, run, index, state);
        if (bookmark.isInPlace()) {
            return null;
        }
        return bookmark.substitute(keyBeforeRun, tip != leaf ? null : depth == 0 ? Bookmark.END : forks[depth - 1].key);
    }

    boolean seek(Bound from) {
        restart();
        while (depth > 0) {
            if (tryEnter(DESCEND.call(this, from), from)) {
                return hasEntry();
            }
        }
        finish();
        return false;
    }

    private boolean tryEnter(Leaf next, Bound from) {
        Object state = next.coldState();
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
        forks = NO_FORKS;
        tip = null;
    }

    /** Puts the whole tree on the stack. */
    private void restart() {
        Branch entry = range.tree.entry();
        generation = entry.generation;
        tip = null;
        forks = new Branch[USUAL_TURNS];
        forks[0] = entry;
        depth = 1;
    }

    /** Pops a fork, and returns the leaf for {@code from} in its other subtree. Pushes the forks on the way. */
    Leaf descend(Bound from) {
        tip = null;
        Order order = range.tree.order;
        Side tie = from.tie(range.forward);
        long prefix = order.prefix(from.key());
        Branch[] stack = forks;
        int size = depth - 1;
        Node node = stack[size].child(stack[size].isEntry() ? Side.LEFT : range.forward);
        while (node instanceof Branch branch) {
            branch.enter(generation);
            boolean turnsLeft = order.turnsLeft(branch, from.key(), prefix, tie);
            if (turnsLeft == (step > 0)) {
                stack = size < stack.length ? stack : Arrays.copyOf(stack, 2 * size);
                stack[size++] = branch;
            }
            node = turnsLeft ? branch.left() : branch.right();
        }
        node.enter(generation);
        forks = stack;
        depth = size;
        tip = (Leaf) node;
        return tip;
    }
}
