package io.polylog.closed;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One caller's operation, as a leaf of the batches, and its answer. Only the caller touches the answer. */
final class Request<S, O> extends Batch<S, O> {
    final O operation;

    private @Nullable S before;
    private @Nullable S after;

    Request(O operation) {
        super(operation, List.of(), null);
        this.operation = operation;
    }

    void answer(S stateBefore, S stateAfter) {
        before = stateBefore;
        after = stateAfter;
    }

    boolean isAnswered() {
        return after != null;
    }

    S before() {
        return Objects.requireNonNull(before);
    }

    S after() {
        return Objects.requireNonNull(after);
    }
}
