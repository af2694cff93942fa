package io.polylog.closed;

import io.polylog.closed.WaitFreePair.Values;
import org.jspecify.annotations.Nullable;

/**
 * The type of a pair. Its closing operation is itself a pair, each side of which is a value to store or a {@link Source}
 * to copy. To apply one is to substitute for its sources, and so is to compose two.
 */
final class Rewiring implements ClosedType<Values<@Nullable Object>, Values<@Nullable Object>> {
    static final Rewiring TYPE = new Rewiring();

    /** The thesis's symbols X and Y. No user can name them, so they are never mistaken for values. */
    enum Source {
        FIRST,
        SECOND
    }

    private Rewiring() {}

    /** Returns a state or an operation. */
    @SuppressWarnings("NullAway") // Outside its JSpecify mode, NullAway ignores the nullable type argument.
    static Values<@Nullable Object> pairOf(@Nullable Object first, @Nullable Object second) {
        return new Values<>(first, second);
    }

    @Override
    public Values<@Nullable Object> apply(Values<@Nullable Object> pair, Values<@Nullable Object> operation) {
        return pairOf(substitute(operation.first(), pair), substitute(operation.second(), pair));
    }

    @Override
    public Values<@Nullable Object> compose(Values<@Nullable Object> first, Values<@Nullable Object> second) {
        return apply(first, second);
    }

    private static @Nullable Object substitute(@Nullable Object side, Values<@Nullable Object> pair) {
        if (side instanceof Source source) {
            return source == Source.FIRST ? pair.first() : pair.second();
        }
        return side;
    }
}
