package io.polylog.universal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to read the next state and the caller's answer off what a function produced. Passing one of these beside the
 * user's function, rather than wrapping that, spares the fast path an allocation.
 */
enum Reply {
    /** The function produces the next state, and the caller gets the one before. */
    OLD_STATE,
    /** The function produces the next state, which the caller gets. */
    NEW_STATE,
    /** The function produces a {@link Change}. */
    RESULT;

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"}) // The function produced an S.
    <S extends @Nullable Object> S nextState(@Nullable Object produced) {
        return (S) (this == RESULT ? change(produced).state() : produced);
    }

    @Nullable
    Object answer(@Nullable Object oldState, @Nullable Object produced) {
        if (this == RESULT) {
            return change(produced).result();
        }
        return this == OLD_STATE ? oldState : produced;
    }

    private static Change<?, ?> change(@Nullable Object produced) {
        return (Change<?, ?>) Objects.requireNonNull(produced, "the operation returned null instead of a Change");
    }
}
