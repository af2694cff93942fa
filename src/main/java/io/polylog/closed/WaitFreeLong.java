package io.polylog.closed;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.io.Serial;
import java.io.Serializable;

/**
 * A {@code long} with wait-free add, multiply and swap, under the method names of
 * {@link java.util.concurrent.atomic.AtomicLong}. Overflow wraps. It is the construction of {@link ClosedObject} for
 * the operations x → ax + b.
 *
 * <p>Without contention, an update that changes the value by a small amount is one CAS and allocates nothing. With k
 * contending threads any update takes O(log² k) steps, where a CAS loop may never end.
 *
 * <p>On x86 a plain counter is better served by {@code AtomicLong}, whose addition is one wait-free instruction. This
 * class is for values that are also multiplied, and for processors that add in a retry loop. It has no
 * {@code compareAndSet} or {@code updateAndGet}, because those operations do not compose.
 *
 * <pre>{@code
 * WaitFreeLong delay = new WaitFreeLong(100);
 * delay.multiplyAndGet(2);           // 200
 * delay.addAndGet(-10);              // 190
 * long last = delay.getAndSet(100);  // 190
 * }</pre>
 *
 * <p>Updates have the memory effects of a volatile read and write, and {@link #get} those of a volatile read.
 */
public final class WaitFreeLong extends Number {
    @Serial
    private static final long serialVersionUID = 1;

    private final transient Affine.Root root;

    /** Creates a number with the value 0. */
    public WaitFreeLong() {
        this(0);
    }

    /**
     * Creates a number.
     *
     * @param initialValue the first value
     */
    public WaitFreeLong(long initialValue) {
        this(initialValue, LongRoot.RETRIES, LongRoot.STAMPS);
    }

    WaitFreeLong(long initialValue, int retries, long stamps) {
        root = new Affine.Root(initialValue, retries, stamps);
    }

    /**
     * Reads the value. Atomic and wait-free: two steps.
     *
     * @return the current value
     */
    public long get() {
        return root.get();
    }

    /**
     * Sets the value. Atomic and wait-free: O(log² k) steps.
     *
     * @param newValue the new value
     */
    public void set(long newValue) {
        root.getAndUpdate(0, newValue);
    }

    /**
     * Sets the value. Atomic and wait-free: O(log² k) steps.
     *
     * @param newValue the new value
     * @return the previous value
     */
    public long getAndSet(long newValue) {
        return root.getAndUpdate(0, newValue);
    }

    /**
     * Adds one. Atomic and wait-free: O(log² k) steps.
     *
     * @return the previous value
     */
    public long getAndIncrement() {
        return root.getAndUpdate(1, 1);
    }

    /**
     * Subtracts one. Atomic and wait-free: O(log² k) steps.
     *
     * @return the previous value
     */
    public long getAndDecrement() {
        return root.getAndUpdate(1, -1);
    }

    /**
     * Adds to the value. Atomic and wait-free: O(log² k) steps.
     *
     * @param delta the amount to add
     * @return the previous value
     */
    public long getAndAdd(long delta) {
        return root.getAndUpdate(1, delta);
    }

    /**
     * Multiplies the value. Atomic and wait-free: O(log² k) steps.
     *
     * @param factor the number to multiply by
     * @return the previous value
     */
    public long getAndMultiply(long factor) {
        return root.getAndUpdate(factor, 0);
    }

    /**
     * Adds one. Atomic and wait-free: O(log² k) steps.
     *
     * @return the updated value
     */
    public long incrementAndGet() {
        return getAndIncrement() + 1;
    }

    /**
     * Subtracts one. Atomic and wait-free: O(log² k) steps.
     *
     * @return the updated value
     */
    public long decrementAndGet() {
        return getAndDecrement() - 1;
    }

    /**
     * Adds to the value. Atomic and wait-free: O(log² k) steps.
     *
     * @param delta the amount to add
     * @return the updated value
     */
    public long addAndGet(long delta) {
        return getAndAdd(delta) + delta;
    }

    /**
     * Multiplies the value. Atomic and wait-free: O(log² k) steps.
     *
     * @param factor the number to multiply by
     * @return the updated value
     */
    public long multiplyAndGet(long factor) {
        return getAndMultiply(factor) * factor;
    }

    /** Returns {@link #get}, narrowed to an {@code int}. */
    @Override
    public int intValue() {
        return (int) get();
    }

    /** Returns {@link #get}. */
    @Override
    public long longValue() {
        return get();
    }

    /** Returns {@link #get}, rounded to a {@code float}. */
    @Override
    public float floatValue() {
        return (float) get();
    }

    /** Returns {@link #get}, rounded to a {@code double}. */
    @Override
    public double doubleValue() {
        return (double) get();
    }

    /** Returns {@link #get} in decimal. */
    @Override
    public String toString() {
        return Long.toString(get());
    }

    /**
     * Writes a proxy in place of this number.
     *
     * @return a proxy with the version of the format and the current value
     */
    @Serial
    private Object writeReplace() {
        return new SerialForm(SerialForm.VERSION, get());
    }

    /**
     * Refuses a stream that bypasses the proxy.
     *
     * @param in the stream
     * @throws InvalidObjectException always
     */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a WaitFreeLong is read only through its serial form");
    }

    /**
     * What is written to a stream.
     *
     * @param version the version of this format
     * @param value the number
     */
    record SerialForm(int version, long value) implements Serializable {
        static final int VERSION = 1;

        @Serial
        private Object readResolve() throws ObjectStreamException {
            if (version != VERSION) {
                throw new InvalidObjectException("unknown version " + version + " of WaitFreeLong's serial form");
            }
            return new WaitFreeLong(value);
        }
    }
}
