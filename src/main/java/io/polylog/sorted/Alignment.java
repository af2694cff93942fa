package io.polylog.sorted;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a walk's place among the keys that are in a range now, from those that were. It compares no key. */
final class Alignment {
    /*
     * A key that is in both runs has stayed, or has been removed, changed and added again. Nothing records which, so
     * where the two orders disagree the keys vote. A key counts for less if many on its side of the walk have gone.
     * It counts for half if it is the last that its leaf got, and the walk's own key then for nothing. That decides
     * the case of two keys that have swapped places.
     */

    /** The place is that of the walk's own key. */
    static final int AT_OWN_KEY = -1;

    // Where a key was, from the walk's own. NEITHER is for that key, and for new ones.
    private static final int PASSED = -1;
    private static final int NEITHER = 0;
    private static final int LATER = 1;

    /** How many new keys the quick test looks past, at the price of a scan each. */
    private static final int MOST_NEW_NEIGHBOURS = 2;

    private final Object[] then;
    private final int own;
    private final Object[] now;

    /** Where each key of the later run was. Set by {@link #vote}. */
    private int[] sides = {};

    /** Takes two runs, and the index of the walk's key in the earlier. */
    Alignment(Object[] then, int own, Object[] now) {
        this.then = then;
        this.own = own;
        this.now = now;
    }

    /** The usual case: the walk's key is there, and the nearest old key on each side was on that side before. */
    boolean isOwnKeyInPlace() {
        int found = indexOfSame(now, Run.key(then, own), own);
        return found >= 0 && isUndisturbed(found, PASSED) && isUndisturbed(found, LATER);
    }

    private boolean isUndisturbed(int found, int side) {
        for (int i = 1; Run.has(now, found + i * side); i++) {
            int before = indexOfSame(then, Run.key(now, found + i * side), own);
            if (before >= 0 || i > MOST_NEW_NEIGHBOURS) {
                return before >= 0 && Integer.signum(before - own) == side;
            }
        }
        return true;
    }

    /** Returns {@link #AT_OWN_KEY}, or else the index after the last key that the walk has passed. */
    int vote(List<@Nullable Object> newestKeys) {
        findSides();
        Set<@Nullable Object> newest = Collections.newSetFromMap(new IdentityHashMap<>(newestKeys.size()));
        newest.addAll(newestKeys);
        double passed = shareLeft(PASSED, own);
        double later = shareLeft(LATER, Run.size(then) - 1 - own);
        // The score of a place is the votes of the passed keys before it, less those of the later keys before it.
        double score = 0;
        double bestScore = 0;
        double ownScore = Double.NEGATIVE_INFINITY;
        int best = 0;
        for (int i = 0; i < sides.length; i++) {
            Object key = Run.key(now, i);
            if (key == Run.key(then, own)) {
                ownScore = score + (newest.contains(key) ? 0 : Math.max(passed, later));
            } else if (sides[i] != NEITHER) {
                score += (sides[i] == PASSED ? passed : -later) / (newest.contains(key) ? 2 : 1);
            }
            if (score > bestScore) {
                bestScore = score;
                best = i + 1;
            }
        }
        return ownScore >= bestScore ? AT_OWN_KEY : best;
    }

    /** After a vote, returns the first index from {@code from} on of a key that was still to come, or the size. */
    int firstLater(int from) {
        int index = from;
        while (index < sides.length && sides[index] != LATER) {
            index++;
        }
        return index;
    }

    private void findSides() {
        IdentityHashMap<Object, Integer> before = new IdentityHashMap<>(Run.size(then));
        for (int i = 0; i < Run.size(then); i++) {
            before.put(Run.key(then, i), Integer.signum(i - own));
        }
        sides = new int[Run.size(now)];
        for (int i = 0; i < sides.length; i++) {
            sides[i] = before.getOrDefault(Run.key(now, i), NEITHER);
        }
    }

    private double shareLeft(int side, int formerCount) {
        int count = 0;
        for (int each : sides) {
            count += each == side ? 1 : 0;
        }
        return (count + 1.0) / (formerCount + 1);
    }

    /** Returns the index of this very key, or -1. Searches outwards from a guess. */
    private static int indexOfSame(Object[] run, Object key, int guess) {
        for (int distance = 0; distance <= guess || guess + distance < Run.size(run); distance++) {
            if (Run.has(run, guess + distance) && Run.key(run, guess + distance) == key) {
                return guess + distance;
            } else if (Run.has(run, guess - distance) && Run.key(run, guess - distance) == key) {
                return guess - distance;
            }
        }
        return -1;
    }
}
