package io.polylog.cluster;

import java.util.concurrent.locks.LockSupport;

/** Time, and waiting for it to pass. A simulated network supplies its own, to make a run a function of its seed. */
interface Clock {
    Clock SYSTEM = new Clock() {
        @Override
        public long nanoTime() {
            return System.nanoTime();
        }

        @Override
        public void parkNanos(long nanos) {
            LockSupport.parkNanos(nanos);
        }

        @Override
        public void unpark(Thread thread) {
            LockSupport.unpark(thread);
        }
    };

    long nanoTime();

    void parkNanos(long nanos);

    void unpark(Thread thread);
}
