package io.polylog.cell;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;

/**
 * A load-linked/store-conditional cell for values that are never stored twice, such as immutable states.
 *
 * <p>The collector does not reuse an object that a thread still refers to, so the value that a load returned is its
 * own link, and the cell needs no box. In return <b>the caller promises that each store installs an object that this
 * cell has not held before</b>. {@link Cell} asks for no such promise.
 *
 * <pre>{@code
 * FreshCell<int[]> range = new FreshCell<>(new int[] {0, 0});
 * int[] seen = range.loadLinked();
 * boolean widened = range.storeConditional(seen, new int[] {seen[0], seen[1] + 1});
 * }</pre>
 *
 * <p>Every method is atomic and wait-free, takes one step, and has volatile memory effects. A node of a larger
 * structure may extend this class to save an indirection.
 *
 * @param <S> the type of the value
 */
public class FreshCell<S> {
    private static final VarHandle VALUE = Handles.field(MethodHandles.lookup(), "value", Object.class);

    private volatile S value;

    /**
     * Creates a cell.
     *
     * @param initial the first value
     * @throws NullPointerException if {@code initial} is null
     */
    public FreshCell(S initial) {
        value = Objects.requireNonNull(initial, "initial");
    }

    /**
     * Reads the value, which is also the link for a later store or validation.
     *
     * @return the current value
     */
    public final S loadLinked() {
        return value;
    }

    /**
     * Stores a value if nothing was stored since {@code linked} was loaded. Never fails spuriously.
     *
     * @param linked what {@link #loadLinked} returned
     * @param fresh an object that this cell has never held
     * @return whether the value was stored
     * @throws NullPointerException if {@code fresh} is null
     */
    public final boolean storeConditional(S linked, S fresh) {
        return VALUE.compareAndSet(this, linked, Objects.requireNonNull(fresh, "fresh"));
    }

    /**
     * Tells whether nothing was stored since {@code linked} was loaded.
     *
     * @param linked what {@link #loadLinked} returned
     * @return whether the link still holds
     */
    public final boolean validate(S linked) {
        return value == linked;
    }

    /**
     * Stores a value, which breaks every link.
     *
     * @param fresh an object that this cell has never held
     * @throws NullPointerException if {@code fresh} is null
     */
    public final void write(S fresh) {
        value = Objects.requireNonNull(fresh, "fresh");
    }
}
