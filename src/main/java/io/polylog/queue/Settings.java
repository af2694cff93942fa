package io.polylog.queue;

/**
 * The fixed parameters of a queue. Tests shrink the first two to force the rare paths.
 *
 * @param retries how often an operation retries before it takes a seat; 0 turns the fast path off
 * @param smallChunk the most slots in a chunk of a short queue; a long one gets large chunks
 * @param capacity the most elements that offers may bring the queue to
 */
record Settings(int retries, int smallChunk, long capacity) {
    /** A capacity that is never reached, and leaves room for arithmetic. */
    static final long UNBOUNDED = Long.MAX_VALUE / 2;

    /** The chunk size is the largest with which an emptied queue stays within 1 KiB. */
    static final Settings DEFAULT = new Settings(6, 128, UNBOUNDED);

    private static final int FIRST_CHUNK = 8;

    /** Each new chunk costs a producer and a consumer a dozen cache misses, which large chunks spread thinner. */
    private static final int LARGE_FACTOR = 8;

    Settings withCapacity(long bound) {
        return new Settings(retries, smallChunk, bound);
    }

    boolean isLarge(Object[] chunk) {
        return chunk.length > smallChunk;
    }

    int firstChunk() {
        return Math.min(FIRST_CHUNK, smallChunk);
    }

    /** Returns the size of the next chunk, given the last and the number of elements that will be ahead of it. */
    int chunkAfter(int previous, long backlog) {
        return Math.min(2 * previous, backlog < smallChunk ? smallChunk : LARGE_FACTOR * smallChunk);
    }
}
