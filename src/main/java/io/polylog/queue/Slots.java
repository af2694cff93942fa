package io.polylog.queue;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Access to the arrays that hold elements. A slot is used once, and never becomes null again:
 *
 * <pre>
 *   null --> element --> TAKEN or MOVED
 *   null --> VOID
 * </pre>
 */
final class Slots {
    /** Replaces an element that has left the queue. Slices share their arrays, so this frees it everywhere. */
    static final Object TAKEN = new Object();

    /** Replaces an element that is still in the queue, but was copied to another array. */
    static final Object MOVED = new Object();

    /** Fills a slot whose producer was too slow, and sends it round again. Also the result of a failed attempt. */
    static final Object VOID = new Object();

    private static final Object[] ALL_TAKEN = Collections.nCopies(128, TAKEN).toArray();
    private static final Object[] ALL_MOVED = Collections.nCopies(128, MOVED).toArray();

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

    private Slots() {}

    static @Nullable Object read(Object[] slots, int index) {
        return SLOT.getVolatile(slots, index);
    }

    /** Reads a slot whose ticket is out, and gives its producer a moment if it is null. Wait-free. */
    static @Nullable Object await(Object[] slots, int index) {
        Object found = read(slots, index);
        for (int look = 0; found == null && look < Pauses.LOOKS; look++) {
            Pauses.forProducer();
            found = read(slots, index);
        }
        return found;
    }

    static boolean isMark(@Nullable Object value) {
        return value == TAKEN || value == MOVED || value == VOID;
    }

    static boolean fill(Object[] slots, int index, Object element) {
        return SLOT.compareAndSet(slots, index, null, element);
    }

    /** Fills a slot if it is null, and returns what it then holds. */
    static Object settle(Object[] slots, int index, Object value) {
        Object found = SLOT.compareAndExchange(slots, index, (Object) null, value);
        return found == null ? value : found;
    }

    /**
     * Overwrites an element with a mark, after the atomic update that removed or moved it. Release is enough: whoever
     * sees the mark also sees that update, and whoever still sees the element has no ticket for it, and so at most
     * reports what was there when it read the front's counter.
     */
    static void mark(Object[] slots, int index, Object mark) {
        SLOT.setRelease(slots, index, mark);
    }

    /** Marks a range as TAKEN or MOVED. The fence does for all of it what the release does in {@link #mark}. */
    static void markAll(Object[] slots, int from, int to, Object mark) {
        VarHandle.releaseFence();
        // Copies of one mark pay the collector's barrier once for all.
        Object[] marks = mark == MOVED ? ALL_MOVED : ALL_TAKEN;
        for (int index = from; index < to; index += marks.length) {
            System.arraycopy(marks, 0, slots, index, Math.min(marks.length, to - index));
        }
    }
}
