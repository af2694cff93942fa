package io.polylog.snapshot;

import java.util.List;

/**
 * A fixed number of components that are written one at a time and read all at once.
 *
 * <p>Every implementation is linearizable: a scan returns the values that all the components held at one instant
 * between its call and its return. Each implementation states its own progress guarantee, its costs, and who may write
 * to a component. Values are never {@code null}.
 *
 * <pre>{@code
 * Snapshot<String> stages = new AtomicSnapshot<>(3, "idle");
 * stages.update(1, "running");
 * List<String> view = stages.scan(); // [idle, running, idle]
 * }</pre>
 *
 * @param <T> the type of a component's value
 */
public interface Snapshot<T> {
    /**
     * Returns the number of components, which never changes. Wait-free, O(1).
     *
     * @return the number of components, at least 1
     */
    int components();

    /**
     * Atomically replaces the value of one component. Progress, cost and who may call it are the implementation's.
     *
     * @param component the index of the component, from 0
     * @param value the new value
     * @throws IndexOutOfBoundsException if there is no such component
     * @throws NullPointerException if the value is {@code null}
     */
    void update(int component, T value);

    /**
     * Atomically reads all the components. Progress and cost are the implementation's.
     *
     * @return an immutable list of the components' values in index order, which later updates do not change
     */
    List<T> scan();
}
