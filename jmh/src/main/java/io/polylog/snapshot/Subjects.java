package io.polylog.snapshot;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** The snapshots that the benchmarks compare. */
final class Subjects {
    static final String ATOMIC = "AtomicSnapshot";
    static final String LOCKED = "ReadWriteLock";
    static final String REGISTER = "RegisterSnapshot";

    private Subjects() {}

    static Snapshot<Integer> create(String name, int components) {
        return switch (name) {
            case ATOMIC -> new AtomicSnapshot<>(components, 0);
            case LOCKED -> new LockedArray(components);
            case REGISTER -> new RegisterSnapshot<>(components, 0);
            default -> throw new IllegalArgumentException("no snapshot is called " + name);
        };
    }

    /** An array that is copied under a read lock. */
    private static final class LockedArray implements Snapshot<Integer> {
        private final ReadWriteLock lock = new ReentrantReadWriteLock();
        private final Integer[] values;

        LockedArray(int components) {
            values = new Integer[components];
            Arrays.fill(values, 0);
        }

        @Override
        public int components() {
            return values.length;
        }

        @Override
        public void update(int component, Integer value) {
            lock.writeLock().lock();
            try {
                values[component] = value;
            } finally {
                lock.writeLock().unlock();
            }
        }

        @Override
        public List<Integer> scan() {
            lock.readLock().lock();
            try {
                return Arrays.asList(values.clone());
            } finally {
                lock.readLock().unlock();
            }
        }
    }
}
