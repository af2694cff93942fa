package io.polylog.closed;

/** The closing operation for add, multiply and write. Wrapping is arithmetic modulo 2⁶⁴, so the law is exact. */
record Affine(long factor, long addend) {
    static final ClosedType<Long, Affine> TYPE = new ClosedType<>() {
        @Override
        public Long apply(Long value, Affine operation) {
            return value * operation.factor + operation.addend;
        }

        @Override
        public Affine compose(Affine first, Affine second) {
            return new Affine(first.factor * second.factor, first.addend * second.factor + second.addend);
        }
    };
}
