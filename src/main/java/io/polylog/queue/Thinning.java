package io.polylog.queue;

import java.util.BitSet;

/**
 * Takes the holes of one window out of a rope. Every element that stays keeps its distance from the rope's end.
 *
 * <p>The elements between the holes are copied to new arrays, together with any neighbouring slice that would be left
 * <i>wasteful</i>. So wasteful slices do not gather, and a queue takes about 20 bytes an element at worst, however it
 * was thinned.
 *
 * @param result the rope without the holes
 * @param copied the slots that it no longer uses. Once it is installed, they must be marked as moved.
 */
record Thinning(Rope result, Rope copied) {
    /** The most elements in a new array, which bounds what the next removal from it has to copy. */
    private static final int PIECE = 128;

    /** A slice, its branch and two array headers. */
    private static final int SLICE_BYTES = 112;

    /** A slice is wasteful if it takes more than this for each element. */
    private static final int ELEMENT_BYTES = 16;

    /** With this many elements, a new slice is not wasteful. */
    private static final int ENOUGH = 32;

    /** Thins a rope, in which bit i of {@code holes} stands for the element at index {@code window + i}. */
    static Thinning of(Rope rope, long window, BitSet holes) {
        // A front outlives a full back, so a stale state can meet holes beyond its last element.
        if (holes.isEmpty() || window + holes.length() > rope.size) {
            return new Thinning(rope, Rope.EMPTY);
        }
        // From the element before the first hole, which gets the gap.
        long from = Math.max(0, window + holes.nextSetBit(0) - 1);
        long to = window + holes.length();
        int count = holes.cardinality();
        for (boolean first = true; from > 0 && (first || to - from - count < ENOUGH); first = false) {
            int remnant = rope.indexInSlice(from - 1) + 1;
            if (!isWasteful(rope.sliceAt(from - 1), remnant)) {
                break;
            }
            from -= remnant;
        }
        for (boolean first = true; to < rope.size && (first || to - from - count < ENOUGH); first = false) {
            Rope.Slice slice = rope.sliceAt(to);
            long remnant = slice.size - rope.indexInSlice(to);
            if (!isWasteful(slice, remnant)) {
                break;
            }
            to += remnant;
        }
        Rope copied = rope.range(from, to);
        return new Thinning(rope.splice(from, to, copyWithout(copied, (int) (window - from), holes)), copied);
    }

    /** Returns the elements of a short rope in arrays of their own, at the same offsets. */
    static Rope copyOf(Rope rope) {
        return copyWithout(rope, 0, new BitSet(0));
    }

    private static boolean isWasteful(Rope.Slice slice, long size) {
        int slotBytes = slice.offsets == null ? Integer.BYTES : Integer.BYTES + Long.BYTES;
        return SLICE_BYTES + (long) slotBytes * slice.slots.length > ELEMENT_BYTES * size;
    }

    /** Copies a rope without the elements at the indices {@code window + i}, for each bit i of {@code holes}. */
    private static Rope copyWithout(Rope source, int window, BitSet holes) {
        Survivors survivors = new Survivors(source, window, holes.toLongArray());
        Rope result = Rope.EMPTY;
        int left = (int) source.size - holes.cardinality();
        for (int pieces = (left + PIECE - 1) / PIECE; pieces > 0; pieces--) {
            Rope piece = survivors.copy(left / pieces);
            result = result.concat(piece);
            left -= (int) piece.size;
        }
        return result;
    }

    /** Reads the elements of a rope that are not holes, 64 slots at a time. */
    private static final class Survivors {
        private final Rope source;
        private final int window;
        private final long[] holes;
        private Rope.Slice slice;

        /** The index and the offset, in the source, of that slice's first element. */
        private int sliceIndex;

        private long sliceOffset;

        /** The index of the next survivor, or the source's size. */
        private int index;

        Survivors(Rope source, int window, long[] holes) {
            this.source = source;
            this.window = window;
            this.holes = holes;
            this.slice = source.sliceAt(0);
            advanceTo(0);
        }

        /** Returns the next survivors in a new array, with the gap after them. */
        Rope copy(int size) {
            Object[] slots = new Object[size];
            long[] offsets = new long[size];
            for (int done = 0; done < size; ) {
                Object[] from = slice.slots;
                long[] table = slice.offsets;
                int base = slice.from + index - sliceIndex;
                int count = Math.min(Long.SIZE, slice.to() - base);
                long origin = sliceOffset - Rope.offsetOf(table, slice.from);
                long others = ~Holes.next64(holes, index - window) & -1L >>> -count;
                while (others != 0 && done < size) {
                    int skipped = Long.numberOfTrailingZeros(others);
                    int run = Math.min(Long.numberOfTrailingZeros(~(others >>> skipped)), size - done);
                    int slot = base + skipped;
                    // Plain: the caller has read the state, or the slot, that came after these were filled.
                    if (run == 1) {
                        slots[done] = from[slot];
                        offsets[done] = origin + Rope.offsetOf(table, slot);
                    } else {
                        System.arraycopy(from, slot, slots, done, run);
                        for (int i = 0; i < run; i++) {
                            offsets[done + i] = origin + Rope.offsetOf(table, slot + i);
                        }
                    }
                    done += run;
                    others &= -2L << (skipped + run - 1);
                }
                advanceTo(index + Math.min(count, Long.numberOfTrailingZeros(others)));
            }
            long next = index == source.size ? source.span : sliceOffset + slice.offsetAt(index - sliceIndex);
            boolean dense = offsets[size - 1] - offsets[0] == size - 1;
            return new Rope.Slice(slots, dense ? null : offsets, 0, size, next - offsets[0]);
        }

        private void advanceTo(int from) {
            index = from;
            for (int run = Long.SIZE; run == Long.SIZE; index += run) {
                run = Long.numberOfTrailingZeros(~Holes.next64(holes, index - window));
            }
            while (index >= sliceIndex + slice.size && index < source.size) {
                sliceIndex += (int) slice.size;
                sliceOffset += slice.span;
                slice = source.sliceAt(sliceIndex);
            }
        }
    }
}
