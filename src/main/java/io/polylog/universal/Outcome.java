package io.polylog.universal;

import org.jspecify.annotations.Nullable;

/** What one run of a request answered. It counts only if the root that refers to it is installed. */
final class Outcome {
    final Request<?> request;

    /** Plain, because the root's SC publishes it, and from then on only the request's caller touches it. */
    private @Nullable Object answer;

    Outcome(Request<?> request, @Nullable Object answer) {
        this.request = request;
        this.answer = answer;
    }

    /** Returns the answer and lets go of it. */
    @Nullable
    Object take() {
        Object taken = answer;
        answer = null;
        return taken;
    }
}
