package io.polylog.universal;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable picture of a subtree of seats, with at most one entry for each. It stands for the paper's arrays of n
 * entries. A node's picture shares its children's, so it is built in constant time, and two pictures are compared in
 * time proportional to what changed.
 *
 * @param <T> the type of an entry
 */
final class Roster<T> {
    private static final Roster<?> EMPTY = new Roster<>();

    final @Nullable T entry;

    /** Never null: the empty roster is its own child. */
    final Roster<T> left;

    final Roster<T> right;

    Roster(@Nullable T entry, Roster<T> left, Roster<T> right) {
        this.entry = entry;
        this.left = left;
        this.right = right;
    }

    private Roster() {
        entry = null;
        left = this;
        right = this;
    }

    @SuppressWarnings("unchecked")
    static <T> Roster<T> empty() {
        return (Roster<T>) EMPTY;
    }

    /** Returns the first match among the entries of the seats that lie on a path. */
    @Nullable
    T find(long path, Predicate<T> wanted) {
        for (Roster<T> at = this; at != EMPTY; path >>>= 1) {
            if (at.entry != null && wanted.test(at.entry)) {
                return at.entry;
            }
            at = (path & 1) == 0 ? at.left : at.right;
        }
        return null;
    }
}
