package io.polylog.closed;

import io.polylog.closed.Batch.Trace;
import org.jspecify.annotations.Nullable;

/** The value of a {@link BatchTree}'s root: the object's state, and briefly the batch that led to it. */
abstract class RootState<S> {
    /** Set before the SC that installs this state. Cleared once delivered, since it holds the previous state. */
    private volatile @Nullable Delivery<S> delivery;

    /** Returns the last state that this value will ever stand for. Call it only after seeing an orphan at the top. */
    abstract S freeze();

    /** Notes, before this state is installed, that it results from a batch. */
    final void owe(Batch<S, ?> batch, Trace<S> trace) {
        delivery = new Delivery<>(batch, trace);
    }

    /** Tells the batch behind this installed state, if any, that it has been applied. */
    final void deliver() {
        Delivery<S> owed = delivery;
        if (owed != null) {
            owed.batch().deliver(owed.trace());
            delivery = null;
        }
    }

    private record Delivery<S>(Batch<S, ?> batch, Trace<S> trace) {}
}
