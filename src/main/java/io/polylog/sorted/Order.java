package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The order of the keys: a comparator's, or with none their own. Every call of the user's comparison is made here. */
record Order(@Nullable Comparator<?> comparator) {
    @SuppressWarnings("unchecked") // A key of the wrong type gets its ClassCastException from here.
    int compare(Object key, Object other) {
        return comparator == null
                ? ((Comparable<Object>) key).compareTo(other)
                : ((Comparator<Object>) comparator).compare(key, other);
    }

    /** Returns the child of {@code branch} to search for {@code key}. With no key, or an equal one, {@code tie} decides. */
    Side turn(Branch branch, @Nullable Object key, Side tie) {
        int comparison = key == null ? 0 : compare(key, branch.key);
        if (comparison == 0) {
            return tie;
        }
        return comparison < 0 ? Side.LEFT : Side.RIGHT;
    }

    /** Follows {@link #turn}. This is the inner loop of every update, so it goes straight to the child. */
    Object child(Branch branch, @Nullable Object key, Side tie) {
        int comparison = key == null ? 0 : compare(key, branch.key);
        if (comparison < 0 || (comparison == 0 && tie == Side.LEFT)) {
            return branch.left();
        }
        return branch.right();
    }

    /** Tells whether {@code key} is in the range that starts at {@code bound} and runs in the direction {@code toward}. */
    boolean admits(Bound bound, Side toward, Object key) {
        Object limit = bound.key();
        if (limit == null) {
            return true;
        }
        int comparison = compare(key, limit);
        return comparison == 0 ? bound.inclusive() : (comparison > 0) == (toward == Side.RIGHT);
    }
}
