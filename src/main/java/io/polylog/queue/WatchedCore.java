package io.polylog.queue;

/**
 * The core of a queue that threads wait for. An operation wakes them itself, unless it dies of an error. Others may
 * then still apply it, at any later time, so from then on every transition does the waking.
 */
final class WatchedCore extends QueueCore {
    /** Wakes the threads that wait for a queue. Wait-free, and allocates nothing. */
    interface Watcher {
        void wake(boolean consumers, boolean producers);
    }

    private final Watcher watcher;
    private volatile boolean orphaned;

    WatchedCore(Settings settings, Watcher watcher) {
        super(settings);
        this.watcher = watcher;
    }

    @Override
    void afterDeath() {
        orphaned = true;
        afterTransition();
    }

    @Override
    void afterTransition() {
        if (orphaned) {
            // Only those who can go on, or a waiter's own attempt would wake it again.
            State state = loadLinked();
            long count = state.count(state.front.read(), state.back.tail());
            boolean closed = state.settings.closed();
            watcher.wake(closed || count > 0, closed || count < state.settings.capacity());
        }
    }
}
