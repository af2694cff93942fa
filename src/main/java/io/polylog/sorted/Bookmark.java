package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the key from which an ascending walk goes on after its leaf has changed. */
final class Bookmark {
    /*
     * Its own key is the obvious one. But that may have been removed, and then freed, or changed and added elsewhere,
     * and so may any other key that the walk has read. A skip list goes on from the dead node. We have no way forward
     * from a dead leaf, since that would pin all history. So we follow the trail to the nearest live leaf on each side:
     *
     *     then     [.. floor]   [a b] [c OWN d] [e]   [ceiling ..]      three dead leaves between two live ones
     *     now      [.. floor]   [a x c]   [y e b]     [ceiling ..]      what a search finds there
     *
     * The floor and the ceiling are in the map, so they may be compared. A key between them that has stayed in the map
     * is in both rows, and an Alignment of the two finds the place by identity.
     *
     * If no key changes, the result is exact under any race. The walk's trail is fenced, and a node's range never grows
     * downwards (see Reshaping), so each key after the walk's own in the first row is greater, and so is the ceiling.
     * And no range grows past a key that stays, so each key before it is less than all that stay and are to come.
     */

    private final Tree tree;
    private final Deque<Object[]> then = new ArrayDeque<>();
    private final List<Object[]> now = new ArrayList<>();

    /** The last key to be inserted in each of the present leaves. */
    private final List<@Nullable Object> newest = new ArrayList<>();

    /** The index of the walk's key among all those of {@link #then}. */
    private int own;

    private Bookmark(Tree tree, Object[] run, int index) {
        this.tree = tree;
        then.add(run);
        own = index;
    }

    /**
     * Returns where to go on, or null at the end of the map.
     *
     * @param run what the walk read from the trail's leaf
     * @param own the walk's key, which is at {@code index} there, and whether it is still to come
     */
    static @Nullable Bound find(Tree tree, Trail trail, Object[] run, int index, Bound own) {
        Object state = trail.leaf.coldState();
        boolean isLive = Leaf.isLive(state);
        Object[] likeliest = isLive ? Leaf.runOf(state) : heir(tree, trail, Leaf.runOf(state));
        // After a split, the keys that the walk's own has passed may be out of sight, in the other half.
        boolean inPlace =
                (isLive || hasAsManyAfter(run, index, likeliest)) && Alignment.isInPlace(run, index, likeliest);
        return inPlace ? own : new Bookmark(tree, run, index).between(trail, own);
    }

    private static boolean hasAsManyAfter(Object[] run, int index, Object[] heir) {
        int at = index + Run.size(heir) - Run.size(run);
        return Run.has(heir, at) && Run.key(heir, at) == Run.key(run, index);
    }

    /** Returns the keys of the leaf that is now before the live neighbour of the trail's dead one, or none. */
    private static Object[] heir(Tree tree, Trail trail, Object[] lastRun) {
        Trail next = trail.next(tree.order, Bound.NONE, Side.RIGHT);
        if (next == null) {
            return tree.find(Bound.NONE, Side.LEFT).keys();
        }
        Object neighbour = next.leaf.coldState();
        if (Leaf.isLive(neighbour)) {
            Bound ceiling = new Bound(Run.key(Leaf.runOf(neighbour), 0), false);
            return tree.find(ceiling, Side.LEFT).keys();
        }
        // Beside a stalled Clearing every leaf looks dead, and each step would read them all.
        return trail.isRetraceable(tree) ? lastRun : Run.EMPTY;
    }

    private @Nullable Bound between(Trail trail, Bound ownKey) {
        Bound floor = new Bound(nearestLiveKey(trail, Side.LEFT), false);
        Bound ceiling = new Bound(nearestLiveKey(trail, Side.RIGHT), false);
        readBetween(floor, ceiling);
        Bound found = now.isEmpty() ? null : align(floor, ownKey, ceiling);
        return found != null || ceiling.key() == null ? found : new Bound(ceiling.key(), true);
    }

    /** Returns where to go on among the present keys, or null if the walk has passed them all. */
    private @Nullable Bound align(Bound floor, Bound ownKey, Bound ceiling) {
        Object[] former = Run.join(then);
        Object[] present = Run.join(now);
        if (Alignment.isInPlace(former, own, present)) {
            return ownKey;
        }
        Alignment alignment = new Alignment(former, own, present);
        int next = alignment.vote(newest);
        if (next == Alignment.AT_OWN_KEY
                || (alignment.isInDoubt() && seemsBetween(floor, Run.key(former, own), ceiling))) {
            return ownKey;
        }
        next += countPassed(Run.slice(present, next, alignment.firstLater(next)), ownKey);
        return Run.has(present, next) ? new Bound(Run.key(present, next), true) : null;
    }

    /** Adds the runs of the dead leaves on one side to {@link #then}, and returns the live key beyond them, if any. */
    private @Nullable Object nearestLiveKey(Trail from, Side side) {
        Trail trail = from.next(tree.order, Bound.NONE, side);
        for (; trail != null; trail = trail.next(tree.order, Bound.NONE, side)) {
            Object state = trail.leaf.coldState();
            Object[] run = Leaf.runOf(state);
            if (Leaf.isLive(state)) {
                return Run.key(run, Run.edge(run, side.opposite()));
            } else if (side == Side.RIGHT) {
                then.addLast(run);
            } else {
                then.addFirst(run);
                own += Run.size(run);
            }
        }
        return null;
    }

    /** Ranges that grew meanwhile may overlap, so each leaf is cut at the last key that has been read. */
    private void readBetween(Bound floor, Bound ceiling) {
        Bound from = floor;
        Trail trail = Trail.to(tree, from, Side.RIGHT);
        while (trail != null) {
            Object[] run = trail.leaf.keys();
            int first = Run.firstOfLikelyAll(run, tree.order, from, Side.RIGHT);
            int last = Run.firstOfLikelyAll(run, tree.order, ceiling, Side.LEFT);
            if (first <= last) {
                now.add(Run.slice(run, first, last + 1));
                newest.add(trail.leaf.newestKey(run));
                from = new Bound(Run.key(run, last), false);
            }
            trail = Run.has(run, last + 1) ? null : trail.next(tree.order, from, Side.RIGHT);
        }
    }

    /** A removed key that still sorts where it did is likely to be unchanged, and so a better guide than a vote. */
    private boolean seemsBetween(Bound floor, Object key, Bound ceiling) {
        try {
            // Without a floor or a ceiling, nothing else would show that the key has been freed.
            return tree.order.compare(key, key) == 0
                    && tree.order.admits(floor, Side.RIGHT, key)
                    && tree.order.admits(ceiling, Side.LEFT, key);
        } catch (RuntimeException | AssertionError freed) {
            return false;
        }
    }

    /**
     * Places the keys that have arrived just where the walk's own key was. Only a comparison can, though that key may
     * have been freed. A walk need not see a new key, so in doubt it passes them all.
     */
    private int countPassed(Object[] arrivals, Bound ownKey) {
        try {
            return Run.first(arrivals, tree.order, ownKey, Side.RIGHT);
        } catch (RuntimeException | AssertionError freed) {
            return Run.size(arrivals);
        }
    }
}
