package io.polylog.universal;

import io.polylog.engine.SeatTree;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A reference to an immutable state, with the main methods of {@link java.util.concurrent.atomic.AtomicReference},
 * whose updates cannot starve. A thread that keeps losing the race announces its function, and the others apply it.
 * This is F-RedBlue.
 *
 * <p><b>A function may run more than once, and on other threads.</b> It must have no side effects and must not change
 * the state that it is given; see the <a href="package-summary.html#operations">rules for operations</a>.
 *
 * <pre>{@code
 * record Range(int low, int high) {}
 * WaitFreeObject<Range> seen = WaitFreeObject.of(new Range(0, 0));
 * Range widened = seen.updateAndGet(range -> new Range(range.low(), Math.max(range.high(), 42)));
 * }</pre>
 *
 * @param <S> the type of the state, which may be null
 */
public final class WaitFreeObject<S extends @Nullable Object> {
    private final FRedBlue<S> object;

    WaitFreeObject(S initial, int retries) {
        object = new FRedBlue<S>(initial, retries);
    }

    /**
     * Creates an object.
     *
     * @param initial the first state
     * @param <S> the type of the state
     * @return the new object
     */
    public static <S extends @Nullable Object> WaitFreeObject<S> of(S initial) {
        return new WaitFreeObject<S>(initial, SeatTree.DEFAULT_RETRIES);
    }

    /**
     * Atomically reads the state. Wait-free, one step.
     *
     * @return the current state
     */
    public S get() {
        return object.state();
    }

    /**
     * Atomically replaces the state. Wait-free, at the cost of {@link #updateAndGet}.
     *
     * @param state the new state
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public void set(S state) {
        getAndSet(state);
    }

    /**
     * Atomically replaces the state and returns the old one. Wait-free, at the cost of {@link #updateAndGet}.
     *
     * @param state the new state
     * @return the previous state
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public S getAndSet(S state) {
        return getAndUpdate(current -> state);
    }

    /**
     * Atomically replaces the state if it is the very object expected, and never fails spuriously. Wait-free, at the
     * cost of {@link #updateAndGet}.
     *
     * @param expected compared to the current state with {@code ==}
     * @param state the new state
     * @return whether the state was replaced
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public boolean compareAndSet(S expected, S state) {
        return getAndUpdate(current -> current == expected ? state : current) == expected;
    }

    /**
     * Atomically replaces the state with a function of it, <b>which may run more than once and on other threads</b>. If
     * the function throws, the state stays as it is.
     *
     * <p>Wait-free: one CAS without contention. Otherwise O(log k) steps, with a constant number of attempts that each
     * run up to k functions.
     *
     * @param function computes the next state
     * @return the new state
     * @throws NullPointerException if the function is null
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public S updateAndGet(UnaryOperator<S> function) {
        return object.<S>applyOp(function, Reply.NEW_STATE);
    }

    /**
     * Is {@link #updateAndGet}, but returns the old state: atomic and wait-free, at the same cost.
     *
     * @param function computes the next state, <b>perhaps more than once and on other threads</b>
     * @return the previous state
     * @throws NullPointerException if the function is null
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public S getAndUpdate(UnaryOperator<S> function) {
        return object.<S>applyOp(function, Reply.OLD_STATE);
    }

    /**
     * Atomically combines the state with a value. Wait-free, at the cost of {@link #updateAndGet}.
     *
     * @param value the function's second argument
     * @param function computes the next state from the current one, <b>perhaps more than once and on other threads</b>
     * @return the new state
     * @throws NullPointerException if the function is null
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public S accumulateAndGet(S value, BinaryOperator<S> function) {
        Objects.requireNonNull(function, "function");
        return updateAndGet(current -> function.apply(current, value));
    }

    /**
     * Is {@link #accumulateAndGet}, but returns the old state: atomic and wait-free, at the same cost.
     *
     * @param value the function's second argument
     * @param function computes the next state from the current one, <b>perhaps more than once and on other threads</b>
     * @return the previous state
     * @throws NullPointerException if the function is null
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public S getAndAccumulate(S value, BinaryOperator<S> function) {
        Objects.requireNonNull(function, "function");
        return getAndUpdate(current -> function.apply(current, value));
    }

    /**
     * Atomically applies an operation that yields both the next state and a result. Wait-free, at the cost of
     * {@link #updateAndGet}.
     *
     * <p>To change nothing, return the very state that was given. The call is then only a read: it makes no CAS, and
     * neither loses to another thread nor delays one.
     *
     * @param operation computes the change, <b>perhaps more than once and on other threads</b>
     * @param <R> the type of the result
     * @return the result of the run that counted
     * @throws NullPointerException if the operation is null or returns null
     * @throws IllegalStateException if found to be called from an update of this object
     */
    public <R extends @Nullable Object> R modify(Function<? super S, Change<S, R>> operation) {
        return object.<R>applyOp(operation, Reply.RESULT);
    }

    /** Returns the string form of the current state. Atomic and wait-free, as {@link #get}. */
    @Override
    public String toString() {
        return String.valueOf(get());
    }
}
