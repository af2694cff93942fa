package io.polylog.queue;

/**
 * The parameters of a queue. Tests shrink the first two to force the rare paths.
 *
 * @param retries how often an operation retries before it takes a seat; 0 turns the fast path off
 * @param smallChunk the most slots in a chunk of a short and quiet queue; any other gets larger chunks
 * @param capacity the most elements that offers may bring the queue to
 * @param closed whether the queue refuses every offer
 * @param dense whether it is a sequence, whose backs are {@linkplain DenseBack dense}
 */
record Settings(int retries, int smallChunk, long capacity, boolean closed, boolean dense) {
    /** A capacity that is never reached, and leaves room for arithmetic. */
    static final long UNBOUNDED = Long.MAX_VALUE / 2;

    /** The chunk size is the largest with which an emptied queue stays at about 1 KiB. */
    static final Settings DEFAULT = new Settings(4, 128, UNBOUNDED);

    private static final int FIRST_CHUNK = 4;

    /** Each new chunk costs each thread some cache misses, which large chunks spread thinner. */
    private static final int LARGE_FACTOR = 8;

    Settings(int retries, int smallChunk, long capacity) {
        this(retries, smallChunk, capacity, false, false);
    }

    Settings withCapacity(long bound) {
        return bound == capacity ? this : new Settings(retries, smallChunk, bound, closed, dense);
    }

    Settings asClosed() {
        return closed ? this : new Settings(retries, smallChunk, capacity, true, dense);
    }

    Settings asDense() {
        return new Settings(retries, smallChunk, capacity, closed, true);
    }

    /** Returns how many offers a queue of this size accepts; 0 or less for none. */
    long free(long size) {
        return closed ? 0 : capacity - size;
    }

    int firstChunk() {
        return Math.min(FIRST_CHUNK, smallChunk);
    }

    /**
     * Returns the size of the next chunk: twice the last and the threads that it turned away, up to a limit that grows
     * with those threads. A large chunk is slow to make, which two threads alone would see in their tail latency.
     */
    int chunkAfter(int previous, long backlog, long rivals) {
        long factor = backlog >= smallChunk ? LARGE_FACTOR : Math.min(1 + rivals * rivals, LARGE_FACTOR);
        return (int) Math.min(2 * (previous + rivals), factor * smallChunk);
    }
}
