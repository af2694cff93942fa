package io.polylog.sorted;

import org.jspecify.annotations.Nullable;

/**
 * A state of an open leaf that spares one kind of update its copy of the run. Only that kind and some reads work on it
 * as it is. Everything else first {@linkplain Leaf#cool cools} the leaf, which gives it a plain run again.
 */
abstract sealed class Overlay permits Chain, HotRun {
    /** Returns the value that the key had at some instant since this state was read from the leaf, or null. */
    abstract @Nullable Object get(Order order, Object key);

    /** Returns the entries as a new run. From then on they do not change while the leaf is in this state. */
    abstract Object[] toRun();
}
