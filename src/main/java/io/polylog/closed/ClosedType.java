package io.polylog.closed;

/**
 * A sequential type in which any two operations compose into one. For every state {@code s} and operations {@code a}
 * and {@code b}, an implementation obeys the <b>composition law</b>:
 *
 * <pre>
 * apply(s, compose(a, b))  equals  apply(apply(s, a), b)
 * </pre>
 *
 * <p>The law covers failure: where the right side throws, the left side must throw too. The left side may also throw
 * where the right side does not, say because a composed coefficient overflows; the two operations are then applied one
 * after the other.
 *
 * <p><b>Both methods may run more than once for one operation, on any thread that uses the object, and on states that
 * are already stale.</b> They must be pure functions that end, and must not update the object. States and operations
 * must be immutable. The step bounds assume that both methods take constant time, so a composed operation should be no
 * bigger than a simple one.
 *
 * <pre>{@code
 * // A high-water mark: the state is the record so far, and an operation is a candidate.
 * ClosedType<Integer, Integer> maximum = new ClosedType<>() {
 *     public Integer apply(Integer record, Integer candidate) {
 *         return Math.max(record, candidate);
 *     }
 *
 *     public Integer compose(Integer first, Integer second) {
 *         return Math.max(first, second);
 *     }
 * };
 * int record = ClosedObject.of(maximum, 3).applyAndGet(7); // 7
 * }</pre>
 *
 * @param <S> the type of the state
 * @param <O> the type of the operations
 */
public interface ClosedType<S, O> {
    /**
     * Computes the state that an operation leaves behind. The thesis calls this δ<sub>state</sub>.
     *
     * @param state the state before the operation
     * @param operation a caller's operation, or a result of {@link #compose}
     * @return the state after it, never null
     */
    S apply(S state, O operation);

    /**
     * Computes one operation with the effect of two. The thesis calls this ⊗.
     *
     * @param first the operation that takes effect first
     * @param second the operation that follows it
     * @return their composition, never null
     */
    O compose(O first, O second);
}
