package io.polylog.closed;

/** A user-defined closed operation, for the benchmarks: x becomes min(x + amount, ceiling). */
record Saturating(long amount, long ceiling) {
    static final Saturating STEP = new Saturating(1, 1L << 60);

    static final ClosedType<Long, Saturating> TYPE = new ClosedType<>() {
        @Override
        public Long apply(Long value, Saturating operation) {
            return operation.applyTo(value);
        }

        @Override
        public Saturating compose(Saturating first, Saturating second) {
            return new Saturating(first.amount + second.amount, second.applyTo(first.ceiling));
        }
    };

    long applyTo(long value) {
        return Math.min(value + amount, ceiling);
    }
}
