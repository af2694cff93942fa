package io.polylog.queue;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Access to the arrays that hold elements. A slot is used once, and never becomes null again:
 *
 * <pre>
 *   null --> element --> TAKEN or MOVED
 *   null --> SEAL
 * </pre>
 */
final class Slots {
    /** Replaces an element that has left the queue. Slices share their arrays, so this frees it everywhere. */
    static final Object TAKEN = new Object();

    /** Replaces an element that is still in the queue, but was copied to another array. */
    static final Object MOVED = new Object();

    /** Ends a sealed back. */
    static final Object SEAL = new Object();

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

    private Slots() {}

    static @Nullable Object read(Object[] slots, int index) {
        return SLOT.getVolatile(slots, index);
    }

    static boolean isMark(@Nullable Object value) {
        return value == TAKEN || value == MOVED || value == SEAL;
    }

    static boolean fill(Object[] slots, int index, Object value) {
        return SLOT.compareAndSet(slots, index, null, value);
    }

    /**
     * Overwrites an element with a mark, after the CAS that removed or moved it. Release is enough: whoever sees the
     * mark also sees that CAS, and whoever still sees the element either fails its own CAS or linearizes earlier.
     */
    static void mark(Object[] slots, int index, Object mark) {
        SLOT.setRelease(slots, index, mark);
    }
}
