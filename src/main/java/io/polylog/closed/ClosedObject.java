package io.polylog.closed;

import io.polylog.engine.SeatTree;
import java.util.Objects;

/**
 * A wait-free, linearizable object of any {@link ClosedType}: the contention-sensitive construction for closed objects.
 *
 * <p>An update first tries a few times to replace the state with one CAS. If it keeps losing, it joins the other losers
 * in a tree that composes their operations into one. With k contending threads it takes O(log² k) steps, and that
 * includes its local work and its calls of the type: nobody loops over the other threads' operations. Any number of
 * threads may take part, without registering.
 *
 * <p><b>The type's methods may run more than once for one operation, and on other threads.</b> They must be pure.
 *
 * <pre>{@code
 * // A balance with a floor: x becomes max(x + amount, floor).
 * record Change(long amount, long floor) {}
 *
 * ClosedObject<Long, Change> credit = ClosedObject.of(new ClosedType<Long, Change>() {
 *     public Long apply(Long balance, Change change) {
 *         return Math.max(balance + change.amount(), change.floor());
 *     }
 *
 *     public Change compose(Change first, Change second) {
 *         return new Change(first.amount() + second.amount(), apply(first.floor(), second));
 *     }
 * }, 10L);
 * long left = credit.applyAndGet(new Change(-25, 0)); // 0
 * }</pre>
 *
 * <p>An operation for which {@code apply} throws has no effect. The exception is raised on its caller's thread, and the
 * other operations of its batch go through. If {@code compose} throws, the operations are applied one by one and no
 * caller notices. Either failure costs the threads that apply the batch up to O(k) local steps. An update that ends in
 * its own thread's {@link OutOfMemoryError} or {@link StackOverflowError} takes effect at most once, possibly later.
 *
 * <p>Updates have the memory effects of a volatile read and write, and {@link #get} those of a volatile read.
 *
 * @param <S> the type of the state, which is immutable and never null
 * @param <O> the type of the operations, which are immutable and never null
 */
public final class ClosedObject<S, O> {
    private final BoxRoot<S, O> root;

    ClosedObject(ClosedType<S, O> type, S initial, int retries) {
        root = new BoxRoot<>(Objects.requireNonNull(type, "type"), Objects.requireNonNull(initial, "initial"), retries);
    }

    /**
     * Creates an object.
     *
     * @param type how to apply and compose operations
     * @param initial the first state
     * @param <S> the type of the state
     * @param <O> the type of the operations
     * @return a new object
     * @throws NullPointerException if an argument is null
     */
    public static <S, O> ClosedObject<S, O> of(ClosedType<S, O> type, S initial) {
        return new ClosedObject<>(type, initial, SeatTree.DEFAULT_RETRIES);
    }

    /**
     * Reads the state. Atomic and wait-free: one step.
     *
     * @return the current state
     */
    public S get() {
        return root.get();
    }

    /**
     * Applies an operation and returns the state that it met, from which any response of the operation follows.
     *
     * <p>Atomic and wait-free: one CAS without contention, O(log² k) steps with k contending threads.
     *
     * @param operation the operation
     * @return the state just before the operation
     * @throws NullPointerException if {@code operation} is null, or {@code apply} returns null for it
     * @throws IllegalStateException if {@code apply} keeps failing for the operation in a batch, but does not fail when
     *     its caller repeats it; the operation has had no effect
     */
    public S getAndApply(O operation) {
        return root.getAndApply(Objects.requireNonNull(operation, "operation"));
    }

    /**
     * Applies an operation and returns the state that it left.
     *
     * <p>Atomic and wait-free: one CAS without contention, O(log² k) steps with k contending threads.
     *
     * @param operation the operation
     * @return the state just after the operation
     * @throws NullPointerException if {@code operation} is null, or {@code apply} returns null for it
     * @throws IllegalStateException as for {@link #getAndApply}
     */
    public S applyAndGet(O operation) {
        return root.applyAndGet(Objects.requireNonNull(operation, "operation"));
    }

    /** Returns the string form of the current state, which it reads as {@link #get} does. */
    @Override
    public String toString() {
        return get().toString();
    }
}
