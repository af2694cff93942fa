package io.polylog.universal;

import io.polylog.engine.SeatTree;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A large array of {@code long} words, on which any operation, over any number of addresses, is atomic and wait-free.
 * An update copies only the small blocks that it writes. This is LS-RedBlue, or with a help limit BLS-RedBlue.
 *
 * <p><b>An update may run more than once, and on other threads.</b> It must touch nothing but the {@link Words} that it
 * is given; see the <a href="package-summary.html#operations">rules for operations</a>.
 *
 * <pre>{@code
 * WaitFreeMemory balances = WaitFreeMemory.ofSize(1_000_000);
 * balances.execute(words -> words.set(7, 100));
 * boolean paid = balances.update(words -> {
 *     if (words.get(7) < 30) {
 *         return false;
 *     }
 *     words.addAndGet(7, -30);
 *     words.addAndGet(999_999, 30);
 *     return true;
 * });
 * long total = balances.read(words -> words.get(7) + words.get(999_999)); // 100, whatever is under way
 * }</pre>
 *
 * <p>Under contention a thread applies all the waiting updates in one attempt, and holds a copy of every block that
 * they write. A <i>help limit</i> caps the updates of one attempt, and so that memory. Attempts then serve the waiting
 * updates in rotation, so none starves.
 */
public final class WaitFreeMemory {
    private final SRedBlue<Words> object;

    WaitFreeMemory(Words initial, int helpLimit, int retries) {
        if (helpLimit < 1) {
            throw new IllegalArgumentException("the help limit must be at least 1, not " + helpLimit);
        }
        object = new SRedBlue<>(initial, Words::draft, Words::seal, helpLimit, retries);
    }

    /**
     * Creates a memory of zeros with no help limit. O(log size): a block takes space once it is written.
     *
     * @param size the number of words
     * @return the new memory
     * @throws IllegalArgumentException if the size is negative
     */
    public static WaitFreeMemory ofSize(int size) {
        return ofSize(size, SRedBlue.NO_LIMIT);
    }

    /**
     * Creates a memory of zeros with a help limit. O(log size): a block takes space once it is written.
     *
     * @param size the number of words
     * @param helpLimit the most updates that one attempt applies, its own included
     * @return the new memory
     * @throws IllegalArgumentException if the size is negative or the limit is less than 1
     */
    public static WaitFreeMemory ofSize(int size, int helpLimit) {
        if (size < 0) {
            throw new IllegalArgumentException("the size must not be negative: " + size);
        }
        return new WaitFreeMemory(new Words(size, Words.DEFAULT_BLOCK_BITS), helpLimit, SeatTree.DEFAULT_RETRIES);
    }

    /**
     * Returns the number of words, which never changes. Wait-free, one step.
     *
     * @return one more than the last address
     */
    public int size() {
        return object.state().size();
    }

    /**
     * Atomically reads one word. Wait-free: one step and O(log size) local work.
     *
     * @param address the index of the word, from 0
     * @return its current value
     * @throws IndexOutOfBoundsException if there is no such address
     */
    public long get(int address) {
        return object.state().get(address);
    }

    /**
     * Runs a query on the words of one instant, once and on this thread. Atomic and wait-free: one step, and no copy.
     *
     * @param query reads the words; to write them throws {@link IllegalStateException}
     * @param <R> the type of the result
     * @return what the query returned
     * @throws NullPointerException if the query is null
     */
    public <R extends @Nullable Object> R read(Function<? super Words, ? extends R> query) {
        return Objects.requireNonNull(query, "query").apply(object.state());
    }

    /**
     * Atomically applies an operation, <b>which may run more than once and on other threads</b>. If it throws, none of
     * its writes happen.
     *
     * <p>Wait-free: one CAS without contention. Otherwise O(k) steps, in a constant number of attempts that each apply
     * up to k operations; with a help limit, in O(k / limit) attempts that each apply up to that many.
     *
     * @param operation reads and writes the words, and does not let them escape
     * @param <R> the type of the result
     * @return what the run that counted returned
     * @throws NullPointerException if the operation is null
     * @throws IllegalStateException if called from an update of this memory
     */
    public <R extends @Nullable Object> R update(Function<? super Words, ? extends R> operation) {
        return object.<R>applyOp(operation, Reply.RESULT);
    }

    /**
     * Is {@link #update} for an operation without a result: atomic and wait-free, at the same cost.
     *
     * @param operation reads and writes the words, <b>perhaps more than once and on other threads</b>
     * @throws NullPointerException if the operation is null
     * @throws IllegalStateException if called from an update of this memory
     */
    public void execute(Consumer<? super Words> operation) {
        object.execute(operation);
    }
}
