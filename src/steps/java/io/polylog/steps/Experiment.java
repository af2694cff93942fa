package io.polylog.steps;

/** A schedule over some object, which code outside {@link StepLoader} can run. Needs a no-argument constructor. */
public interface Experiment {
    /** Builds the object that {@code subject} names and counts its steps at some size, such as a number of threads. */
    Cost measure(String subject, int size);

    /** Runs the instrumented copy of an experiment. */
    static Cost run(Class<? extends Experiment> type, String subject, int size) {
        return StepLoader.newCopyOf(type, Experiment.class).measure(subject, size);
    }
}
