package io.polylog.engine;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A reference to a value that may not exist yet. Everyone who fills a promise fills it with the same value, so no CAS
 * is needed.
 *
 * @param <T> the type of the value
 */
public final class Promise<T> {
    private volatile @Nullable T value;

    /** Creates an unfilled promise. */
    public Promise() {}

    /** Fills the promise, unless a helper has. */
    public void fill(T promised) {
        if (value == null) {
            value = promised;
        }
    }

    /** Returns the value of a promise that the caller knows to be filled. Never waits. */
    public T get() {
        return Objects.requireNonNull(value, "unfilled promise");
    }
}
