package io.polylog.queue;

import io.polylog.engine.SeatTree;

/**
 * The fixed parameters of a queue. Tests shrink the first two to force the rare paths.
 *
 * @param retries how often an operation retries before it takes a seat; 0 turns the fast path off
 * @param maxChunk the most slots in a chunk
 * @param capacity the most elements that offers may bring the queue to
 */
record Settings(int retries, int maxChunk, long capacity) {
    /** A capacity that is never reached, and leaves room for arithmetic. */
    static final long UNBOUNDED = Long.MAX_VALUE / 2;

    /** The chunk size is the largest with which an emptied queue stays within 1 KiB. */
    static final Settings DEFAULT = new Settings(SeatTree.DEFAULT_RETRIES, 128, UNBOUNDED);

    private static final int FIRST_CHUNK = 8;

    Settings withCapacity(long bound) {
        return new Settings(retries, maxChunk, bound);
    }

    int firstChunk() {
        return Math.min(FIRST_CHUNK, maxChunk);
    }

    int chunkAfter(int previous) {
        return Math.min(2 * previous, maxChunk);
    }
}
