package io.polylog.cell;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A node with two mutable references, which LLX, SCX and VLX (Brown, Ellen and Ruppert) read and change. These extend
 * load-linked, store-conditional and validate to several nodes: an SCX stores one reference and <em>finalizes</em> the
 * nodes that the store unlinks, provided that none of the nodes it depends on has changed. A finalized record never
 * changes again. Extend this class to add immutable fields.
 *
 * <pre>{@code
 * DataRecord<String> account = new DataRecord<>("Ada", "open");
 * DataRecord<String> voucher = new DataRecord<>("Ada", "ten pounds");
 * DataRecord.Link<String> owner = account.loadLinked();
 * DataRecord.Link<String> spent = voucher.loadLinked();
 * boolean paid = owner != null && spent != null
 *         && owner.storeConditional(DataRecord.Side.RIGHT, "paid", List.of(owner, spent), List.of(spent));
 * // paid, account.right() is "paid", and voucher.isFinalized()
 * }</pre>
 *
 * <p>The caller makes two promises. For safety, <b>each SCX stores an object that its field has not held before</b>.
 * For progress, <b>all SCXs list their records in one consistent order</b>; in a tree it is enough that each lists a
 * connected set, parents before children. Then a loop that retries LLX and SCX is lock-free.
 *
 * <p>Every method is wait-free and has volatile memory effects. A thread that meets an unfinished SCX completes it, in
 * steps proportional to the number of its records, and never waits for it.
 *
 * @param <V> the type of the two references, which may be null at first
 */
public class DataRecord<V extends @Nullable Object> {
    private static final VarHandle LEFT = Handles.field(MethodHandles.lookup(), "left", Object.class);
    private static final VarHandle RIGHT = Handles.field(MethodHandles.lookup(), "right", Object.class);
    private static final VarHandle INFO = Handles.field(MethodHandles.lookup(), "info", ScxRecord.class);

    private volatile V left;
    private volatile V right;

    /** The last SCX that froze this record, whether or not it then succeeded. Never returns to an earlier value. */
    private volatile @Nullable ScxRecord info;

    /** Set once an SCX that finalizes this record is sure to succeed, which is before it unlinks the record. */
    private volatile boolean marked;

    /**
     * Creates a record.
     *
     * @param left the first value of the left reference
     * @param right the first value of the right reference
     */
    public DataRecord(V left, V right) {
        this.left = left;
        this.right = right;
    }

    /**
     * Reads the left reference. Atomic and wait-free: one step.
     *
     * @return its current value
     */
    public final V left() {
        return left;
    }

    /**
     * Reads the right reference. Atomic and wait-free: one step.
     *
     * @return its current value
     */
    public final V right() {
        return right;
    }

    /**
     * Reads either reference. Atomic and wait-free: one step.
     *
     * @param side which one
     * @return its current value
     */
    public final V get(Side side) {
        return Objects.requireNonNull(side, "side") == Side.LEFT ? left : right;
    }

    /**
     * LLX: reads both references at one instant, and links to them. Atomic and wait-free: at most six steps, unless it
     * has an SCX to complete.
     *
     * @return the link, or null if this record is finalized or an SCX that depends on it is running or just ended
     */
    public final @Nullable Link<V> loadLinked() {
        ScxRecord seen = info;
        // The mark is read second: once the SCX is seen to be over, so are its marks.
        if ((seen == null || seen.isOver()) && !marked) {
            Link<V> link = new Link<>(this, seen, left, right);
            if (link.validate()) {
                return link;
            }
        }
        help();
        return null;
    }

    /**
     * Tells whether an SCX has finalized this record. If so, its store has been made. Atomic and wait-free: one step,
     * unless the answer is yes.
     *
     * @return whether this record can never change again
     */
    public final boolean isFinalized() {
        if (!marked) {
            return false;
        }
        help();
        return true;
    }

    /**
     * VLX: tells whether all the links still hold. If they do, their values were all current at the start of this call.
     * Wait-free: one step a link.
     *
     * @param links what {@link #loadLinked} returned
     * @return true only if no record has changed since its link was loaded; false only if some SCX has since depended
     *     on one of them
     */
    public static boolean validate(List<? extends Link<?>> links) {
        for (Link<?> link : links) {
            if (!link.validate()) {
                return false;
            }
        }
        return true;
    }

    private void help() {
        ScxRecord current = info;
        if (current != null) {
            current.help();
        }
    }

    /** Names one of the two references. */
    public enum Side {
        /** The left reference. */
        LEFT,
        /** The right reference. */
        RIGHT;

        /**
         * Returns the other side. Wait-free: no shared step.
         *
         * @return the mirror image of this side
         */
        public Side opposite() {
            return this == LEFT ? RIGHT : LEFT;
        }
    }

    /**
     * The result of an LLX: both references of a record, and the right to change one while no SCX intervenes.
     *
     * @param <V> the type of the references
     */
    public static final class Link<V extends @Nullable Object> {
        private final DataRecord<V> source;
        private final @Nullable ScxRecord info;
        private final V left;
        private final V right;

        private Link(DataRecord<V> source, @Nullable ScxRecord info, V left, V right) {
            this.source = source;
            this.info = info;
            this.left = left;
            this.right = right;
        }

        /**
         * Returns the record that was loaded. Wait-free: no shared step.
         *
         * @return the record
         */
        public DataRecord<V> source() {
            return source;
        }

        /**
         * Returns a reference as it was loaded. Wait-free: no shared step.
         *
         * @param side which one
         * @return its value at the time of the load
         */
        public V get(Side side) {
            return Objects.requireNonNull(side, "side") == Side.LEFT ? left : right;
        }

        /**
         * SCX on this record alone. Atomic and wait-free: at most two CASes.
         *
         * @param side the reference to change
         * @param value an object that this reference has never held
         * @return whether it was stored; false only if another SCX has depended on the record since the load
         * @throws NullPointerException if an argument is null
         * @throws IllegalArgumentException if {@code value} is the loaded value
         */
        public boolean storeConditional(Side side, V value) {
            return ScxRecord.run(this, side, fresh(side, value));
        }

        /**
         * SCX: changes one reference of this record and finalizes some records, if every link still holds. Success
         * breaks all the links, and failure may break some. Atomic and wait-free: one CAS a link, and one more.
         *
         * @param side the reference to change
         * @param value an object that this reference has never held
         * @param dependsOn the links that must hold, this one among them, at most one to a record (the paper's V)
         * @param finalizes those of them whose records the store unlinks (the paper's R)
         * @return whether it was stored; false only if another SCX has depended on one of the records since its load
         * @throws NullPointerException if an argument or a link is null
         * @throws IllegalArgumentException if {@code value} is the loaded value, or the lists are not as described
         */
        public boolean storeConditional(
                Side side, V value, List<? extends Link<?>> dependsOn, List<? extends Link<?>> finalizes) {
            return ScxRecord.run(this, side, fresh(side, value), List.copyOf(dependsOn), List.copyOf(finalizes));
        }

        private Object fresh(Side side, V value) {
            if (value == null) {
                throw new NullPointerException("value");
            }
            if (value == get(side)) {
                throw new IllegalArgumentException("an SCX must store an object that the field has not held");
            }
            return value;
        }

        private boolean validate() {
            return source.info == info;
        }

        /** The freezing CAS. Returns whether the record is now frozen for {@code scx}, by this thread or another. */
        boolean freeze(ScxRecord scx) {
            Object witness = INFO.compareAndExchange(source, info, scx);
            return witness == info || witness == scx;
        }

        void mark() {
            source.marked = true;
        }

        /** The update CAS. Only the first helper's succeeds, because the loaded value never comes back. */
        void update(Side side, Object value) {
            if (side == Side.LEFT) {
                LEFT.compareAndSet(source, left, value);
            } else {
                RIGHT.compareAndSet(source, right, value);
            }
        }
    }
}
