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
     * The walk's own key counts for more, the more the others disagree among themselves.
     *
     * No vote can tell which of two keys that have swapped places has moved. So each leaf notes the last that it got.
     */

    /** The place is that of the walk's own key. */
    static final int AT_OWN_KEY = -1;

    /** What the walk's own key gains from each break in the order of the others. */
    private static final int VOTES_FOR_DISORDER = 4;

    /** How many new keys the quick test looks past, at the price of a scan each. */
    private static final int MOST_NEW_NEIGHBOURS = 2;

    private final Object[] now;

    /** For each key now, how far ahead of the walk's own it was. Negative if it was passed, and 0 if it is new. */
    private final int[] offsets;

    /** The index now of the walk's key, or -1. */
    private int found = -1;

    /** How often one of the other keys follows one that it used to precede. */
    private int disorder;

    /** The votes of a key that was passed, and of one that was still to come. */
    private final double passed;

    private final double later;

    /** Takes two runs, and the index of the walk's key in the earlier. */
    Alignment(Object[] then, int own, Object[] now) {
        this.now = now;
        IdentityHashMap<Object, Integer> before = new IdentityHashMap<>(Run.size(then));
        for (int i = 0; i < Run.size(then); i++) {
            before.put(Run.key(then, i), i - own);
        }
        offsets = new int[Run.size(now)];
        int passedLeft = 0;
        int laterLeft = 0;
        int previous = Integer.MIN_VALUE;
        for (int i = 0; i < offsets.length; i++) {
            Object key = Run.key(now, i);
            if (key == Run.key(then, own)) {
                found = i;
            } else if (before.containsKey(key)) {
                offsets[i] = before.get(key);
                passedLeft += offsets[i] < 0 ? 1 : 0;
                laterLeft += offsets[i] > 0 ? 1 : 0;
                disorder += offsets[i] < previous ? 1 : 0;
                previous = offsets[i];
            }
        }
        passed = (passedLeft + 1.0) / (own + 1);
        later = (laterLeft + 1.0) / (Run.size(then) - own);
    }

    /** The usual case: the walk's key is there, and the nearest old key on each side was on that side before. */
    static boolean isInPlace(Object[] then, int own, Object[] now) {
        int at = indexOfSame(now, Run.key(then, own), own);
        return at >= 0 && isUndisturbed(then, own, now, at, -1) && isUndisturbed(then, own, now, at, 1);
    }

    /** Tells whether the walk's key has gone, and others have certainly moved. */
    boolean isInDoubt() {
        return found < 0 && disorder > 0;
    }

    /** Returns {@link #AT_OWN_KEY}, or else the index after the last key that the walk has passed. */
    int vote(List<@Nullable Object> newestKeys) {
        Set<@Nullable Object> newest = Collections.newSetFromMap(new IdentityHashMap<>(newestKeys.size()));
        newest.addAll(newestKeys);
        boolean isOwnNewest = found >= 0 && newest.contains(Run.key(now, found));
        // The score of a place is the votes of the passed keys before it, less those of the later keys before it.
        double score = 0;
        double bestScore = 0;
        double ownScore = Double.NEGATIVE_INFINITY;
        int best = 0;
        for (int i = 0; i < offsets.length; i++) {
            if (i == found) {
                ownScore = score + ((isOwnNewest ? 0 : 1) + VOTES_FOR_DISORDER * disorder) * Math.max(passed, later);
            } else if (hasCrossedOwnKey(i) && !isOwnNewest && newest.contains(Run.key(now, i))) {
                return AT_OWN_KEY;
            } else if (offsets[i] != 0) {
                score += offsets[i] < 0 ? passed : -later;
            }
            if (score > bestScore) {
                bestScore = score;
                best = i + 1;
            }
        }
        return ownScore >= bestScore ? AT_OWN_KEY : best;
    }

    /** Returns the first index from {@code from} on of a key that was still to come, or the size. */
    int firstLater(int from) {
        int index = from;
        while (index < offsets.length && offsets[index] <= 0) {
            index++;
        }
        return index;
    }

    private boolean hasCrossedOwnKey(int index) {
        return found >= 0 && Integer.signum(offsets[index]) == Integer.signum(found - index);
    }

    private static boolean isUndisturbed(Object[] then, int own, Object[] now, int at, int step) {
        for (int i = 1; Run.has(now, at + i * step); i++) {
            int before = indexOfSame(then, Run.key(now, at + i * step), own);
            if (before >= 0 || i > MOST_NEW_NEIGHBOURS) {
                return before >= 0 && Integer.signum(before - own) == step;
            }
        }
        return true;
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
