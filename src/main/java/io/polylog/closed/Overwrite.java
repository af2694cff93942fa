package io.polylog.closed;

/** The type of swap and of test-and-set: an operation is the value to store, and the later of two wins. */
final class Overwrite<V> implements ClosedType<V, V> {
    @Override
    public V apply(V old, V value) {
        return value;
    }

    @Override
    public V compose(V first, V second) {
        return second;
    }
}
