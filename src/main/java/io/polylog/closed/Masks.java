package io.polylog.closed;

/** The closing operation for bit fields. Its two masks let each bit be kept, inverted, cleared or set. */
record Masks(long keep, long flip) {
    static final ClosedType<Long, Masks> TYPE = new ClosedType<>() {
        @Override
        public Long apply(Long bits, Masks operation) {
            return (bits & operation.keep) ^ operation.flip;
        }

        @Override
        public Masks compose(Masks first, Masks second) {
            return new Masks(first.keep & second.keep, (first.flip & second.keep) ^ second.flip);
        }
    };
}
