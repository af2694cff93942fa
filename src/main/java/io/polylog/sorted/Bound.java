package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import org.jspecify.annotations.Nullable;

/** One end of a range of keys, or with a null key no limit at all. */
record Bound(@Nullable Object key, boolean inclusive) {
    static final Bound NONE = new Bound(null, true);

    /**
     * Returns where a search turns when no comparison decides, if it wants the first key from this bound on in the
     * direction {@code toward}. A key that equals a routing key is on the right, so only a search for lower keys turns
     * left there.
     */
    Side tie(Side toward) {
        if (key == null) {
            return toward.opposite();
        }
        return toward == Side.LEFT && !inclusive ? Side.LEFT : Side.RIGHT;
    }
}
