package io.polylog.snapshot;

/**
 * What a max register holds: a number, by which values are compared, and in a subclass whatever travels with it. Within
 * one register, values with equal numbers must be interchangeable.
 */
class Numbered {
    final long number;

    Numbered(long number) {
        this.number = number;
    }

    /** Returns a value for a register of the range 0 to {@code maxValue}. */
    static Numbered within(long value, long maxValue) {
        if (value < 0 || value > maxValue) {
            throw new IllegalArgumentException("value must be from 0 to " + maxValue + ", but is " + value);
        }
        return new Numbered(value);
    }

    /** Returns how many bits the numbers 0 to {@code maxValue} need. */
    static int bitsFor(long maxValue) {
        if (maxValue < 0) {
            throw new IllegalArgumentException("maxValue must not be negative, but is " + maxValue);
        }
        return Long.SIZE - Long.numberOfLeadingZeros(maxValue);
    }
}
