package io.polylog.snapshot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The unbounded max register for sparse increments (Algorithm 2), which tells an {@link UnboundedMaxRegister} its
 * current epoch. It counts in unary: its value is the first epoch that is not marked as passed, and it rises by one at
 * a time. A value is the epoch object itself, so a reader never has to look up one that may have been freed.
 *
 * <p>Epochs below the last passed one are retired. Hence the value is always the directory's oldest epoch or the next.
 */
final class Epochs<V extends Numbered> {
    private final Directory<Epoch<V>> directory;
    private final Helping<Epoch<V>> helping;

    /** For each process, an epoch that was reached. Plain, because only that process touches its entry. */
    private final List<Epoch<V>> tops;

    /** The top that readers without an id share. It was reached, but a slow reader may set it back. */
    private volatile Epoch<V> sharedTop;

    /** The paper's A[h] and inner[h]. */
    static final class Epoch<V extends Numbered> extends Numbered {
        final Switch<V> inner = new Switch<>();

        /** Set for good, after the next epoch's inner register has got a value. */
        private volatile boolean passed;

        Epoch(long number) {
            super(number);
        }
    }

    /** Creates a register at epoch 0, for 2^depth epochs. */
    Epochs(int processes, int depth, Parameters parameters) {
        directory = new Directory<>(depth, Epoch::new);
        Epoch<V> first = directory.oldest();
        tops = new ArrayList<>(Collections.nCopies(processes, first));
        sharedTop = first;
        helping = new Helping<>(processes, first, this::read, parameters);
    }

    /** Returns the current epoch: in one step if it has not changed, and else in O(1) probes with high probability. */
    Epoch<V> read(int process) {
        Epoch<V> top = tops.get(process);
        if (top.passed) {
            top = catchUp(process, top.number);
            tops.set(process, top);
        }
        return top;
    }

    /** Returns the current epoch to a thread that cannot be helped, having no id, in at most three directory walks. */
    Epoch<V> readAnonymously() {
        Epoch<V> top = sharedTop;
        if (!top.passed) {
            return top;
        }
        top = directory.oldest();
        if (top.passed) {
            // When this read began, the value was at most one above. So any later epoch that has been reached by now
            // was the value at some moment in between, passed or not.
            Epoch<V> next = after(top);
            top = next != null ? next : directory.oldest();
        }
        sharedTop = top;
        return top;
    }

    /** Begins a write: reads the current epoch and offers it as help. */
    Epoch<V> giveHelp(int process) {
        return helping.giveHelp(process);
    }

    /** Returns the successor of an epoch, or null if it is long past. */
    @Nullable
    Epoch<V> after(Epoch<V> epoch) {
        return directory.get(epoch.number + 1);
    }

    /** Ends a write: raises the value above an epoch that {@link #giveHelp} returned. */
    void pass(Epoch<V> epoch) {
        directory.retireBelow(epoch);
        epoch.passed = true; // Linearization point, unless another writer came first.
    }

    private Epoch<V> catchUp(int process, long passed) {
        helping.incrementTS(process);
        long top = passed;
        // Bounded: 2n probes learn all that earlier writes have published. From then on only new writes keep the loop
        // going, and once one process has begun n + 1 of them, its help is current.
        for (int probe = 0; ; probe++) {
            Helping.Help<Epoch<V>> help = helping.takeHelp(process, probe);
            if (help.current()) {
                return help.value();
            }
            top = Math.max(top + 1, help.value().number);
            Epoch<V> epoch = directory.get(top);
            if (epoch != null && !epoch.passed) {
                return epoch;
            }
        }
    }
}
