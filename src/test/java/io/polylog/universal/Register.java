package io.polylog.universal;

import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;

/**
 * One number, kept in any of the constructions. The mutable ones store it twice and spoil one half before they call the
 * operation, so that a half-done update that becomes visible, even to a run that is discarded, fails the next read.
 */
abstract class Register {
    private static final long SPOILED = -1;

    private boolean sawTornState;

    abstract <R> R modify(LongFunction<Change<Long, R>> operation);

    abstract long read();

    final long get() {
        long value = read();
        if (sawTornState) {
            throw new AssertionError("an operation saw a torn state");
        }
        return value;
    }

    final long getAndUpdate(LongUnaryOperator function) {
        return modify(value -> new Change<>(function.applyAsLong(value), value));
    }

    final long getAndAdd(long delta) {
        return getAndUpdate(value -> value + delta);
    }

    final long agreed(long first, long second) {
        if (first != second) {
            sawTornState = true;
        }
        return first;
    }

    static Register immutable(int retries) {
        WaitFreeObject<Long> object = new WaitFreeObject<>(0L, retries);
        return new Register() {
            @Override
            <R> R modify(LongFunction<Change<Long, R>> operation) {
                return object.modify(operation::apply);
            }

            @Override
            long read() {
                return object.get();
            }
        };
    }

    static Register copied(int retries) {
        CopyOnWriteObject<long[]> object = new CopyOnWriteObject<>(new long[2], long[]::clone, retries);
        return new Register() {
            @Override
            <R> R modify(LongFunction<Change<Long, R>> operation) {
                return object.update(pair -> {
                    long value = agreed(pair[0], pair[1]);
                    pair[0] = SPOILED;
                    Change<Long, R> change = operation.apply(value);
                    pair[0] = change.state();
                    pair[1] = change.state();
                    return change.result();
                });
            }

            @Override
            long read() {
                return object.read(pair -> agreed(pair[0], pair[1]));
            }
        };
    }

    /** Blocks are two words, so the halves share only the top of the trie. */
    static Register inBlocks(int helpLimit, int retries) {
        WaitFreeMemory memory = new WaitFreeMemory(new Words(8, 1), helpLimit, retries);
        return new Register() {
            @Override
            <R> R modify(LongFunction<Change<Long, R>> operation) {
                return memory.update(words -> {
                    long value = agreed(words.get(0), words.get(7));
                    words.set(0, SPOILED);
                    Change<Long, R> change = operation.apply(value);
                    words.set(0, change.state());
                    words.set(7, change.state());
                    return change.result();
                });
            }

            @Override
            long read() {
                return memory.read(words -> agreed(words.get(0), words.get(7)));
            }
        };
    }
}
