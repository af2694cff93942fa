package io.polylog.snapshot;

/**
 * A wait-free max register over the range 0 to some m, built from read/write registers.
 *
 * <p>It is a tree of one-bit switches, log m deep, that is allocated as it is used and freed as the maximum passes.
 * Compare-and-set serves only to allocate. Any number of threads may use it. {@link MaxRegister} is much faster.
 *
 * <pre>{@code
 * BoundedMaxRegister percent = new BoundedMaxRegister(100);
 * percent.write(60);
 * percent.write(35);
 * long furthest = percent.read(); // 60
 * }</pre>
 */
public final class BoundedMaxRegister {
    private final Switch<Numbered> root = new Switch<>();
    private final long maxValue;
    private final int depth;

    /**
     * Creates a register that holds 0.
     *
     * @param maxValue the largest value that may be written, up to {@link Long#MAX_VALUE}
     * @throws IllegalArgumentException if {@code maxValue} is negative
     */
    public BoundedMaxRegister(long maxValue) {
        this.maxValue = maxValue;
        depth = Numbered.bitsFor(maxValue);
    }

    /**
     * Returns the largest value written so far, or 0.
     *
     * <p>Atomic and wait-free: O(log m) reads, whatever the contention.
     *
     * @return the maximum
     */
    public long read() {
        Numbered maximum = root.read(depth);
        return maximum == null ? 0 : maximum.number;
    }

    /**
     * Raises this register to {@code value}, unless it already holds as much.
     *
     * <p>Atomic and wait-free: O(log m) steps, whatever the contention.
     *
     * @param value a value in this register's range
     * @throws IllegalArgumentException if the value is out of range
     */
    public void write(long value) {
        root.write(Numbered.within(value, maxValue), depth);
    }

    /**
     * Returns the maximum in decimal. Atomic and wait-free, O(log m).
     *
     * @return what {@link #read} returns, as text
     */
    @Override
    public String toString() {
        return Long.toString(read());
    }
}
