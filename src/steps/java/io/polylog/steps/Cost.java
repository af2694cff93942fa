package io.polylog.steps;

/** The steps, and the CAS instructions among them, that some operations took. */
public record Cost(long operations, long totalSteps, long worstSteps, long worstCas) {
    static final Cost NONE = new Cost(0, 0, 0, 0);

    public Cost plus(Cost other) {
        return new Cost(
                operations + other.operations,
                totalSteps + other.totalSteps,
                Math.max(worstSteps, other.worstSteps),
                Math.max(worstCas, other.worstCas));
    }

    public double meanSteps() {
        return (double) totalSteps / operations;
    }
}
