package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the key from which an ascending walk goes on after its leaf has changed. */
final class Bookmark {
    /*
     * Its own key is the obvious one. But that may have been removed, and then freed, or changed and added elsewhere. A
     * skip list goes on from the dead node. We have no way forward from a dead leaf, since that would pin all history,
     * so we ask the other keys that the walk has read. If those that are still in the map are still in order, and the
     * walk's key is gone or has passed two of them, the walk goes on at the first of them that was to come. In any
     * doubt it keeps to its own key, which is right unless that has changed.
     *
     * While the leaf is in the tree, identity tells which keys are still there. Otherwise a key must be searched for,
     * though it may have been freed since. So if a comparison fails here, the key is taken to be gone.
     */

    /** Stands for the key after the last. */
    static final Object END = new Object();

    private final Tree tree;
    private final Object[] run;
    private final int index;
    private final @Nullable Object state;

    /** Describes a walk at an index of the run that it read, in a leaf that is now in the given state. */
    Bookmark(Tree tree, Object[] run, int index, @Nullable Object state) {
        this.tree = tree;
        this.run = run;
        this.index = index;
        this.state = state;
    }

    /** The usual case, and a quick test: the walk's key is still beside one that was beside it. */
    boolean isInPlace() {
        Object[] now = holder(Run.key(run, index));
        int found = indexOfSame(now, Run.key(run, index));
        return found >= 0 && (isSame(now, found + 1, index + 1) || isSame(now, found - 1, index - 1));
    }

    /**
     * Returns a later key at which to go on, or {@link #END}, or null if the walk's own key is still the best guide.
     *
     * @param before the key that came before the run, if it is known
     * @param fence the key that came after it, or {@code END}, if it is known
     */
    @Nullable
    Object substitute(@Nullable Object before, @Nullable Object fence) {
        List<Object> keys = new ArrayList<>();
        int passed = 0;
        // The keys that the walk has passed are the likeliest to be freed, so it never searches for them.
        for (int i = state instanceof Seal.Tombstone ? index : 0; i < Run.size(run); i++) {
            if (i == index) {
                passed = keys.size();
            } else if (isPresent(Run.key(run, i))) {
                keys.add(Run.key(run, i));
            }
        }
        if (fence != null && (fence == END || indexOfSame(search(fence), fence) == 0)) {
            keys.add(fence);
        }
        for (int i = 1; i < keys.size(); i++) {
            if (!precedes(keys.get(i - 1), keys.get(i))) {
                return null;
            }
        }
        List<Object> later = keys.subList(passed, keys.size());
        return !later.isEmpty() && isMisleading(later, before) ? later.get(0) : null;
    }

    /** Tells whether the walk's key would not lead to its place, which is before the later keys. */
    private boolean isMisleading(List<Object> later, @Nullable Object before) {
        Object own = Run.key(run, index);
        Object lower = lower(later.get(0));
        if (isPresent(own)) {
            boolean wentForward = later.size() > 1 && !precedes(own, later.get(1));
            Object second = lower != null && isPassed(lower, before) ? lower(lower) : own;
            return wentForward || isPassed(second, before) || (index == 0 && second != own);
        }
        // If new keys have come in between, only a comparison can tell which of them are still to come.
        return lower == null || isPassed(lower, before) || !precedes(own, later.get(0));
    }

    private boolean isPassed(@Nullable Object key, @Nullable Object before) {
        int old = indexOfSame(run, key);
        return key != null && (key == before || (old >= 0 && old < index));
    }

    private @Nullable Object lower(Object key) {
        Bound start = key == END ? Bound.NONE : new Bound(key, false);
        return Range.keyOrNull(Seek.peek(tree, start, Bound.NONE, Side.LEFT));
    }

    private boolean isPresent(Object key) {
        return indexOfSame(holder(key), key) >= 0;
    }

    /** Returns the run that holds a key of the walk's run, if that is still in the map. */
    private Object[] holder(Object key) {
        if (state instanceof Seal.Tombstone dead) {
            return indexOfSame(dead.survivors, key) < 0 ? Run.EMPTY : search(key);
        }
        return Leaf.runOf(state);
    }

    private boolean isSame(Object[] now, int found, int at) {
        return Run.has(now, found) && Run.has(run, at) && Run.key(now, found) == Run.key(run, at);
    }

    private Object[] search(Object key) {
        try {
            return tree.find(key).keys();
        } catch (RuntimeException | AssertionError freed) {
            return Run.EMPTY;
        }
    }

    private boolean precedes(Object key, Object next) {
        try {
            return next == END || tree.order.compare(key, next) < 0;
        } catch (RuntimeException | AssertionError freed) {
            return false;
        }
    }

    private static int indexOfSame(Object[] run, @Nullable Object key) {
        int at = Run.size(run) - 1;
        while (at >= 0 && Run.key(run, at) != key) {
            at--;
        }
        return at;
    }
}
