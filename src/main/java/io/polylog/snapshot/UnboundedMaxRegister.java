package io.polylog.snapshot;

import io.polylog.snapshot.Epochs.Epoch;
import java.util.Objects;

/**
 * The unbounded max register for bounded increments (Algorithm 3). The high bits of a number are its epoch, kept in
 * {@link Epochs}; the low bits go to that epoch's bounded register. Wait-free, and O(log m) steps with high
 * probability.
 *
 * <p>Epochs count in unary, so a long jump would cost every process time and memory in proportion. A write may
 * therefore go no further than the next epoch, which any increment up to m satisfies.
 */
final class UnboundedMaxRegister<V extends Numbered> {
    private final Epochs<V> outer;
    private final int epochBits;
    private final int numberBits;

    /** Creates a register that holds {@code initial}, whose number is 0, with m = 2^epochBits. */
    UnboundedMaxRegister(int processes, int epochBits, V initial, Parameters parameters) {
        this.epochBits = epochBits;
        numberBits = parameters.numberBits();
        outer = new Epochs<>(processes, numberBits - epochBits, parameters);
        outer.read(0).inner.write(initial, epochBits);
    }

    V read(int process) {
        return readInner(outer.read(process));
    }

    /** Reads on behalf of any thread. Uses no coins, and takes O(numberBits) steps at worst. */
    V readAnonymously() {
        return readInner(outer.readAnonymously());
    }

    /** Raises the register, or throws IllegalArgumentException and leaves it as it was. */
    void write(int process, V value) {
        if (value.number >>> numberBits != 0) {
            throw new IllegalArgumentException(value.number + " is not from 0 to 2^" + numberBits + " - 1");
        }
        Epoch<V> current = outer.giveHelp(process);
        long ahead = (value.number >>> epochBits) - current.number;
        if (ahead > 1) {
            throw new IllegalArgumentException("cannot jump to " + value.number
                    + ": the largest number that this register accepts now is "
                    + (((current.number + 2) << epochBits) - 1));
        }
        if (ahead == 0) {
            current.inner.write(value, epochBits);
        } else if (ahead == 1) {
            Epoch<V> next = outer.after(current);
            if (next != null) {
                next.inner.write(value, epochBits);
                outer.pass(current);
            }
        }
    }

    private V readInner(Epoch<V> epoch) {
        return Objects.requireNonNull(epoch.inner.read(epochBits), "an epoch is written before it is reached");
    }
}
