package io.polylog.snapshot;

import org.jspecify.annotations.Nullable;

/**
 * The unbounded 2-component max array for bounded increments (Algorithm 4). Each side is an unbounded register. A
 * double collect fixes their high bits, whose sum is the epoch, and that epoch's bounded array puts the readers of the
 * low bits in one order. Wait-free, and O(log² m) steps with high probability.
 */
final class UnboundedMaxArray<V extends Numbered> {
    private final UnboundedMaxRegister<V> rawLeft;
    private final UnboundedMaxRegister<V> rawRight;
    private final Directory<Low<V>> lows;
    private final Helping<Sides<V>> helping;
    private final int epochBits;

    /** Saves the walk through the directory. Usually the latest, but a slow reader may set it back. */
    private volatile Low<V> recent;

    /** The paper's low[h]. */
    private static final class Low<V extends Numbered> extends Numbered {
        final SwitchArray<V> array;

        Low(long epoch, SwitchArray<V> array) {
            super(epoch);
            this.array = array;
        }
    }

    /** Creates an array that holds {@code initial}, whose numbers are 0. */
    UnboundedMaxArray(int processes, Sides<V> initial, Parameters parameters) {
        int rawBits = parameters.rawBits(processes);
        int lowBits = parameters.lowBits(processes);
        epochBits = lowBits;
        rawLeft = new UnboundedMaxRegister<>(processes, rawBits, initial.left(), parameters);
        rawRight = new UnboundedMaxRegister<>(processes, rawBits, initial.right(), parameters);
        // The zero of a low array is never returned, since each reader writes both sides before it scans.
        lows = new Directory<>(
                parameters.numberBits() - lowBits + 1,
                epoch -> new Low<>(epoch, new SwitchArray<>(lowBits, initial.left())));
        recent = lows.oldest();
        helping = new Helping<>(processes, initial, this::read, parameters);
    }

    /** Raises one side, and returns a read that follows. Refuses a jump as {@link UnboundedMaxRegister#write} does. */
    Sides<V> write(int process, boolean toRight, V value) {
        (toRight ? rawRight : rawLeft).write(process, value);
        // Not only help: this read also carries the write into the low array, where it takes effect.
        return helping.giveHelp(process);
    }

    Sides<V> read(int process) {
        helping.incrementTS(process);
        Sides<V> sides = tryDirectRead(process);
        // Bounded: only a write to a new epoch fails a direct read, and each write helps before its process goes on.
        for (int probe = 0; sides == null; probe++) {
            Helping.Help<Sides<V>> help = helping.takeHelp(process, probe);
            sides = help.current() ? help.value() : tryDirectRead(process);
        }
        return sides;
    }

    /** Returns null if the epoch changed meanwhile. */
    private @Nullable Sides<V> tryDirectRead(int process) {
        V left1 = rawLeft.read(process);
        V right1 = rawRight.read(process);
        V left2 = rawLeft.read(process);
        V right2 = rawRight.read(process);
        if (high(left1) != high(left2) || high(right1) != high(right2)) {
            return null;
        }
        // Only between the two middle reads are both high parts known to have held, so only those two values will do.
        Low<V> low = low(high(left2) + high(right1));
        if (low == null) {
            return null;
        }
        low.array.writeLeft(left2);
        return low.array.writeRightAndScan(right1);
    }

    /** Returns the low array of an epoch that was reached, or null if a later epoch has retired it. */
    private @Nullable Low<V> low(long epoch) {
        Low<V> low = recent;
        if (low.number == epoch) {
            return low;
        }
        low = lows.get(epoch);
        if (low != null) {
            lows.retireBelow(low);
            recent = low;
        }
        return low;
    }

    private long high(V value) {
        return value.number >>> epochBits;
    }
}
