package io.polylog.sorted;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** The state of a leaf whose values keep changing while its keys do not. Each value is then a cell of its own. */
final class HotRun extends Overlay {
    /*
     * Copying a run for each new value moves all its cache lines from core to core, where a skip list moves one. So
     * after a streak of such copies a leaf takes this state, in which a new value is one CAS on its slot.
     *
     * Cooling freezes each slot, which costs about as much as the streak did. The leaf keeps this state until every
     * slot is frozen, so a CAS on a slot succeeds only while the leaf is open and holds that slot. And a frozen value
     * is still current at the later of its freezing and the read of the leaf that led to it.
     */

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

    /** Laid out as a {@link Run}, whose functions may be used on its keys, but not on its values. */
    final Object[] slots;

    /** Turns new updates into helpers, so that each thread can make a freeze fail at most once. */
    private volatile boolean cooling;

    /** The index of the last change before this state, which is likeliest to be that of its hottest key. */
    final int favourite;

    /** Takes over {@code next}, which no other thread has seen, and which differs from {@code run} in one value. */
    HotRun(Object[] run, Object[] next) {
        slots = next;
        int index = 0;
        while (Run.value(run, index) == Run.value(next, index)) {
            index++;
        }
        favourite = index;
    }

    private record Frozen(Object value) {}

    @Override
    @Nullable
    Object get(Order order, Object key) {
        int index = Run.indexOf(slots, order, key, favourite);
        return index < 0 ? null : value(index);
    }

    Object value(int index) {
        Object seen = SLOT.getVolatile(slots, 2 * index + 1);
        return seen instanceof Frozen frozen ? frozen.value : seen;
    }

    boolean isCooling() {
        return cooling;
    }

    boolean compareAndSet(int index, @Nullable Object expected, @Nullable Object next) {
        // Linearization point. Fails if another update of this key came first, or the slot is frozen.
        return SLOT.compareAndSet(slots, 2 * index + 1, expected, next);
    }

    @Override
    Object[] toRun() {
        cooling = true;
        Object[] run = slots.clone();
        for (int at = 1; at < run.length; at += 2) {
            run[at] = freeze(at);
        }
        return run;
    }

    private Object freeze(int at) {
        while (true) {
            Object seen = SLOT.getVolatile(slots, at);
            if (seen instanceof Frozen frozen) {
                return frozen.value;
            }
            if (SLOT.compareAndSet(slots, at, seen, new Frozen(seen))) {
                return seen;
            }
        }
    }
}
