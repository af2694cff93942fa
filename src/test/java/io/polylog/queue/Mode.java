package io.polylog.queue;

/** The settings that every suite runs on: the fast path on and off, with normal and tiny chunks. */
enum Mode {
    FAST(Settings.DEFAULT.retries(), Settings.DEFAULT.smallChunk()),
    /** One retry, so that the fast path and the tree often meet. */
    FAST_TINY(1, 2),
    TREE(0, Settings.DEFAULT.smallChunk()),
    TREE_TINY(0, 3);

    private final int retries;
    private final int chunk;

    Mode(int retries, int chunk) {
        this.retries = retries;
        this.chunk = chunk;
    }

    Settings settings() {
        return new Settings(retries, chunk, Settings.UNBOUNDED);
    }

    <E> WaitFreeQueue<E> queue() {
        return new WaitFreeQueue<>(settings());
    }

    <E> ParkingQueue<E> parking(int capacity) {
        return new ParkingQueue<>(capacity, settings());
    }

    <E> WaitFreeSequence<E> sequence() {
        return new WaitFreeSequence<>(settings());
    }
}
