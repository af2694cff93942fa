package io.polylog.snapshot;

/**
 * Two wait-free max registers over the range 0 to some m that are read together atomically, built from read/write
 * registers.
 *
 * <p>Any two scans are ordered: if one saw more on the left, it saw at least as much on the right. Compare-and-set
 * serves only to allocate, and an idle array keeps O(log² m) nodes. Any number of threads may use it.
 *
 * <pre>{@code
 * BoundedMaxArray progress = new BoundedMaxArray(1_000);
 * progress.writeLeft(12);
 * progress.writeRight(7);
 * BoundedMaxArray.Pair seen = progress.scan(); // Pair[left=12, right=7]
 * }</pre>
 */
public final class BoundedMaxArray {
    private final SwitchArray<Numbered> array;
    private final long maxValue;

    /**
     * The two maxima at one instant.
     *
     * <pre>{@code
     * BoundedMaxArray.Pair seen = new BoundedMaxArray(9).scan();
     * long total = seen.left() + seen.right(); // 0
     * }</pre>
     *
     * @param left the largest value written to the left component, or 0
     * @param right the largest value written to the right component, or 0
     */
    public record Pair(long left, long right) {}

    /**
     * Creates an array that holds 0 and 0.
     *
     * @param maxValue the largest value that may be written to either component, up to {@link Long#MAX_VALUE}
     * @throws IllegalArgumentException if {@code maxValue} is negative
     */
    public BoundedMaxArray(long maxValue) {
        this.maxValue = maxValue;
        array = new SwitchArray<>(Numbered.bitsFor(maxValue), new Numbered(0));
    }

    /**
     * Raises the left component to {@code value}, unless it already holds as much.
     *
     * <p>Atomic and wait-free: O(log m) steps, whatever the contention.
     *
     * @param value a value in this array's range
     * @throws IllegalArgumentException if the value is out of range
     */
    public void writeLeft(long value) {
        array.writeLeft(Numbered.within(value, maxValue));
    }

    /**
     * Raises the right component to {@code value}, unless it already holds as much.
     *
     * <p>Atomic and wait-free: O(log² m) steps, whatever the contention.
     *
     * @param value a value in this array's range
     * @throws IllegalArgumentException if the value is out of range
     */
    public void writeRight(long value) {
        array.writeRightAndScan(Numbered.within(value, maxValue));
    }

    /**
     * Reads both components.
     *
     * <p>Atomic and wait-free: O(log² m) steps, whatever the contention. A scan writes and allocates too.
     *
     * @return the two maxima
     */
    public Pair scan() {
        Sides<Numbered> sides = array.scan();
        return new Pair(sides.left().number, sides.right().number);
    }

    /**
     * Returns both components as text. Atomic and wait-free, O(log² m).
     *
     * @return what {@link #scan} returns, as text
     */
    @Override
    public String toString() {
        return scan().toString();
    }
}
