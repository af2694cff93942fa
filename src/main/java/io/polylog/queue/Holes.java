package io.polylog.queue;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Which of {@link #WINDOW} consecutive {@linkplain Front places} have lost their elements to removals from the middle.
 * The latest holes are in the front's word, so that one CAS makes a hole and orders it with all polls:
 *
 * <pre>
 *   | 0 | group: 6 | mask: 16 | count of all holes: 11 | next ticket: 30 |
 * </pre>
 *
 * <p>The mask covers one group of 16 places. Before a removal changes the group, it copies the mask to a bitmap. So a
 * word and the bitmap together have all of that word's holes, and plain reads of the bitmap are enough after a read of
 * the word. They may also show later holes. Those are just as real, and lie beyond that word's head.
 */
final class Holes {
    static final int WINDOW = 1024;

    /** A thread adds to an exhausted counter at most once, so this cannot overflow. */
    private static final int TICKET_BITS = 30;

    private static final int MASK_SHIFT = TICKET_BITS + 11;
    private static final int GROUP = 16;
    private static final int GROUP_SHIFT = MASK_SHIFT + GROUP;
    private static final int RANK_SHIFT = Integer.numberOfTrailingZeros(WINDOW);
    private static final VarHandle BITS = MethodHandles.arrayElementVarHandle(long[].class);

    /** The place of the first bit. */
    final long first;

    private final long[] bitmap;

    /**
     * The rank and the bit of a recent head, or -1. No hole is made at or before the head, so every value stays true,
     * and races are harmless.
     */
    private int recent = -1;

    /** Creates a window with the given holes, which a word must then {@linkplain #counted count}. */
    Holes(long first, BitSet holes) {
        this.first = first;
        this.bitmap = Arrays.copyOf(holes.toLongArray(), WINDOW / Long.SIZE);
    }

    static int ticket(long word) {
        return (int) word & ((1 << TICKET_BITS) - 1);
    }

    static int count(long word) {
        return (int) ((word & ((1L << MASK_SHIFT) - 1)) >>> TICKET_BITS);
    }

    /** Returns a word that counts some more holes. */
    static long counted(long word, int holes) {
        return word + ((long) holes << TICKET_BITS);
    }

    boolean covers(long place) {
        return place >= first && place < first + WINDOW;
    }

    boolean contains(long word, long place) {
        return covers(place) && (bits(word, (int) (place - first) / Long.SIZE) >>> (place - first) & 1) != 0;
    }

    /** Returns the word that adds a hole at a covered place to one that was read before any seal. Lock-free. */
    long with(long word, long place) {
        int bit = (int) (place - first);
        long next = counted(word, 1);
        int group = (int) (word >>> GROUP_SHIFT);
        if (group != bit / GROUP) {
            int index = group * GROUP / Long.SIZE;
            BITS.getAndBitwiseOr(bitmap, index, bits(word, index));
            next = (next & ((1L << MASK_SHIFT) - 1)) | (long) (bit / GROUP) << GROUP_SHIFT;
        }
        return next | 1L << (MASK_SHIFT + bit % GROUP);
    }

    /** Returns the holes among 64 places from any one on, as bits. There are none without a window. */
    static long next64(@Nullable Holes window, long word, long place) {
        if (window == null) {
            return 0;
        }
        long bit = place - window.first;
        long ahead = firstOfGroup(word) - bit;
        long latest = ahead >= 0 ? mask(word) << ahead : mask(word) >>> -ahead;
        return next64(window.bitmap, bit) | (Math.abs(ahead) < Long.SIZE ? latest : 0);
    }

    /** Returns 64 bits of a bitmap from any one on. Those outside it are clear. */
    static long next64(long[] bitmap, long bit) {
        long index = bit >> 6;
        long low = index >= 0 && index < bitmap.length ? bitmap[(int) index] : 0;
        long high = index >= -1 && index + 1 < bitmap.length ? bitmap[(int) index + 1] : 0;
        return low >>> bit | high << 1 << ~bit;
    }

    /** Returns the first place from the given one on that is not a hole. */
    static long skip(@Nullable Holes window, long word, long place) {
        return window == null || !window.covers(place) ? place : window.skip(word, place);
    }

    /** Returns the place of a word's next ticket. Tickets count only the places that are not holes. */
    int placeOfTicket(long word) {
        long rank = ticket(word) - first;
        if (rank < 0 || rank >= WINDOW - count(word)) {
            return rank < 0 ? ticket(word) : ticket(word) + count(word);
        }
        int known = recent;
        return (int) first + (known >>> RANK_SHIFT == rank ? known & (WINDOW - 1) : select(word, (int) rank, known));
    }

    /** Returns the bit of the place that has a rank among those that are not holes. */
    private int select(long word, int rank, int known) {
        boolean isEarlier = known >>> RANK_SHIFT < rank;
        int bit = isEarlier ? known & (WINDOW - 1) : 0;
        int ahead = isEarlier ? rank - (known >>> RANK_SHIFT) : rank;
        long others = ~next64(this, word, first + bit);
        while (ahead >= Long.bitCount(others)) {
            ahead -= Long.bitCount(others);
            bit += Long.SIZE;
            others = ~next64(this, word, first + bit);
        }
        for (; ahead > 0; ahead--) {
            others &= others - 1;
        }
        bit += Long.numberOfTrailingZeros(others);
        recent = rank << RANK_SHIFT | bit;
        return bit;
    }

    /** Returns how many of a word's holes lie at or after a place, which is not beyond that word's head. */
    int countFrom(long word, long place) {
        int count = count(word);
        long passed = Math.min(place - first, WINDOW);
        for (int index = 0; passed > 0; index++, passed -= Long.SIZE) {
            count -= Long.bitCount(bits(word, index) & (passed >= Long.SIZE ? -1 : (1L << passed) - 1));
        }
        return count;
    }

    /** Returns the holes as bits from a place on, which is not before the window. The front must take no more. */
    BitSet from(long word, long place) {
        long[] all = new long[bitmap.length];
        for (int index = 0; index < all.length; index++) {
            all[index] = bits(word, index);
        }
        return BitSet.valueOf(all).get((int) Math.min(place - first, WINDOW), WINDOW);
    }

    private long skip(long word, long place) {
        int index = (int) (place - first) >> 6;
        long others = ~bits(word, index) & -1L << (place - first);
        while (others == 0 && ++index < bitmap.length) {
            others = bitmap[index] == -1 ? 0 : ~bits(word, index);
        }
        return first + (others == 0 ? WINDOW : (long) index * Long.SIZE + Long.numberOfTrailingZeros(others));
    }

    private long bits(long word, int index) {
        return bitmap[index] | (firstOfGroup(word) >> 6 == index ? mask(word) << firstOfGroup(word) : 0);
    }

    private static int firstOfGroup(long word) {
        return (int) (word >>> GROUP_SHIFT) * GROUP;
    }

    private static long mask(long word) {
        return word >>> MASK_SHIFT & ((1 << GROUP) - 1);
    }
}
