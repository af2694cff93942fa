package io.polylog.queue;

/**
 * The back of a sequence, whose indices must have no gaps. It gives out no tickets: an append is one CAS on the first
 * null slot, and a seal makes that slot void.
 *
 * <pre>
 *   open     | a | b | c |      |   |
 *   sealed   | a | b | c | VOID |   |     the next back goes on after it
 * </pre>
 */
final class DenseBack extends Back {
    /** The number of elements ahead of a slot, less its index. */
    final long base;

    DenseBack(Object[] slots, Counter counter, int start, long position, long free, long ahead) {
        super(slots, counter, start, position, free);
        this.base = ahead - start;
    }

    /** Appends at an index from {@link Counter#filled} or {@link #tail}, unless a rival or a seal came first. */
    boolean tryAppend(int index, Object element) {
        // The seal is read after the index, so that nobody aims past the slot that was first when sealing began.
        // The CAS is the linearization point.
        if (index >= slots.length || lacksRoom(index) || !isOpen() || !Slots.fill(slots, index, element)) {
            return false;
        }
        counter.setFilled(index + 1);
        return true;
    }

    /** Returns the index after the last element. */
    int appended() {
        int tail = tail();
        return endsVoid(tail) ? tail - 1 : tail;
    }

    @Override
    int tail() {
        int index = firstNull();
        return isOpen() ? index : (int) seal();
    }

    @Override
    long lastWord() {
        int index = firstNull();
        // Read after the slots: until the seal is complete, no later back has touched them.
        if (isSealed() || endsVoid(index)) {
            return index;
        }
        // At most two rounds, since one more append may land.
        while (index < slots.length && Slots.settle(slots, index++, Slots.VOID) != Slots.VOID) {
            // It did.
        }
        return index;
    }

    private boolean endsVoid(int tail) {
        return tail > start && Slots.read(slots, tail - 1) == Slots.VOID;
    }

    /** Gallops from the hint and then bisects, so that no run of appends can drag the search along. */
    private int firstNull() {
        int low = counter.filled();
        int high = slots.length;
        for (int stride = 1; low < high; stride *= 2) {
            int probe = Math.min(low + stride - 1, (low + high) >>> 1);
            if (Slots.read(slots, probe) == null) {
                high = probe;
            } else {
                low = probe + 1;
            }
        }
        return low;
    }
}
