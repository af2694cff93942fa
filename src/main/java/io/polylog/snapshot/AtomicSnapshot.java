package io.polylog.snapshot;

import io.polylog.engine.TreeNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A wait-free snapshot that is scanned in one step. Any thread may update any component.
 *
 * <p>It can also keep an aggregate of the components, such as their sum or minimum, which is read in one step too.
 *
 * <pre>{@code
 * AtomicSnapshot<Long> offsets = new AtomicSnapshot<>(3, 0L, Math::min);
 * offsets.update(0, 40L);
 * offsets.update(1, 25L);
 * offsets.update(2, 31L);
 * List<Long> all = offsets.scan();      // [40, 25, 31]
 * long watermark = offsets.aggregate(); // 25
 * }</pre>
 *
 * <p>What a thread did before an update happens before any scan or aggregate that includes that update.
 *
 * @param <T> the type of a component's value
 */
public final class AtomicSnapshot<T> implements Snapshot<T> {
    /*
     * An f-array: a fixed tree over one slot a component, in which each node holds an immutable view of the slots below
     * it. An update stores to its slot and propagates by double refresh; it takes effect when the root first holds its
     * value or a later one of the same slot. A node has up to eight sources, since reading them costs less than the
     * CAS of the two levels that it saves.
     *
     *                 [0..19]                the root's view is what scan returns
     *               /    |    \
     *         [0..7] [8..15] [16..19]        a refresh builds one small view, and shares the parts
     *        |||||||| |||||||| ||||          slots
     *
     * A refresh always stores, even if nothing seems new. A slot may go from A to B and back, and only a store defeats
     * a slower refresh that has read B.
     */

    private static final int DEFAULT_FAN_OUT_BITS = 3;

    private final int components;
    private final @Nullable BinaryOperator<T> combiner;
    private final int fanOutBits;

    /** The last value stored to each component, which a scan may not show yet. */
    private final AtomicReferenceArray<T> slots;

    /** The lowest nodes, from left to right. */
    private final TreeNode<?>[] groups;

    private final TreeNode<View<T>> root;

    /**
     * Creates a snapshot without an aggregate.
     *
     * @param components the number of components
     * @param initial the first value of every component
     * @throws IllegalArgumentException if {@code components} is not positive
     * @throws NullPointerException if {@code initial} is null
     */
    public AtomicSnapshot(int components, T initial) {
        this(components, initial, null, DEFAULT_FAN_OUT_BITS);
    }

    /**
     * Creates a snapshot that keeps an {@link #aggregate}.
     *
     * <p>The combiner must be associative, and need not be commutative. Any updating thread may call it, on any values
     * and more than once, so it should be quick and free of side effects. As with any lambda, other threads cannot run
     * it until the class that declares it is initialized, so that class's initializer must not wait for their updates.
     *
     * @param components the number of components
     * @param initial the first value of every component
     * @param combiner combines two values, or aggregates of adjacent components, the lower indices first
     * @throws IllegalArgumentException if {@code components} is not positive
     * @throws NullPointerException if {@code initial} or {@code combiner} is null
     */
    public AtomicSnapshot(int components, T initial, BinaryOperator<T> combiner) {
        this(components, initial, Objects.requireNonNull(combiner, "combiner"), DEFAULT_FAN_OUT_BITS);
    }

    AtomicSnapshot(int components, T initial, @Nullable BinaryOperator<T> combiner, int fanOutBits) {
        if (components < 1) {
            throw new IllegalArgumentException("components must be at least 1, but is " + components);
        }
        Objects.requireNonNull(initial, "initial");
        this.components = components;
        this.combiner = combiner;
        this.fanOutBits = fanOutBits;
        slots = new AtomicReferenceArray<>(components);
        for (int i = 0; i < components; i++) {
            // Plain, because the final field publishes the array.
            slots.setPlain(i, initial);
        }
        groups = new TreeNode<?>[((components - 1) >>> fanOutBits) + 1];
        root = build(null, 0, uniformView(components, initial));
    }

    @Override
    public int components() {
        return components;
    }

    /**
     * Replaces the value of one component. Any thread may update any component at any time.
     *
     * <p>Atomic and wait-free: one store and at most two refreshes on each of log₈ n levels, whatever the contention. A
     * refresh reads eight references and does one CAS. If memory runs out midway, the update may still take effect.
     *
     * @param component the index of the component, from 0
     * @param value the new value
     * @throws IndexOutOfBoundsException if there is no such component
     * @throws NullPointerException if the value is null
     */
    @Override
    public void update(int component, T value) {
        slots.set(Objects.checkIndex(component, components), Objects.requireNonNull(value, "value"));
        groups[component >>> fanOutBits].propagate();
    }

    /**
     * Reads all the components.
     *
     * <p>Atomic and wait-free: one read, and no allocation. The list is a tree, whose {@code get} takes O(log n).
     *
     * @return an immutable list of the components' values in index order, which later updates do not change
     */
    @Override
    public List<T> scan() {
        return root.loadLinked();
    }

    /**
     * Returns all the components combined in index order.
     *
     * <p>Atomic and wait-free: one read. A combiner that throws or returns null never disturbs an update or a scan.
     * Instead this method repeats the calls that failed, so that the exception reaches its caller, for as long as the
     * components hold values that the combiner fails on.
     *
     * @return the aggregate of the values that {@link #scan} would return
     * @throws IllegalStateException if this snapshot was created without a combiner
     * @throws NullPointerException if the combiner returns null
     */
    public T aggregate() {
        if (combiner == null) {
            throw new IllegalStateException("this snapshot keeps no aggregate: pass a combiner to its constructor");
        }
        return root.loadLinked().aggregate(combiner);
    }

    /**
     * Returns the components as text. Atomic and wait-free if the values' {@code toString} is.
     *
     * @return what {@link #scan} returns, as text
     */
    @Override
    public String toString() {
        return scan().toString();
    }

    private View<T> uniformView(int size, T value) {
        if (size <= 1 << fanOutBits) {
            return summarized(View.ofValues(Collections.nCopies(size, value).toArray()));
        }
        int topBit = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(size - 1);
        int shift = topBit - topBit % fanOutBits;
        int last = (size - 1) >>> shift;
        View<?>[] parts = new View<?>[last + 1];
        Arrays.fill(parts, uniformView(1 << shift, value));
        parts[last] = uniformView(size - (last << shift), value);
        return summarized(View.ofParts(parts));
    }

    /** Builds the nodes that mirror a view whose first component is {@code first}. */
    private TreeNode<View<T>> build(@Nullable TreeNode<?> above, int first, View<T> view) {
        if (view instanceof View.Branch<T> branch) {
            Inner inner = new Inner(above, branch);
            for (int i = 0, next = first; i < branch.partCount(); i++) {
                inner.children[i] = build(inner, next, branch.part(i));
                next += branch.part(i).size();
            }
            return inner;
        }
        Group group = new Group(above, first, view);
        groups[first >>> fanOutBits] = group;
        return group;
    }

    private View<T> summarized(View<T> view) {
        if (combiner != null) {
            view.summarize(combiner);
        }
        return view;
    }

    /** A node whose sources are slots. */
    private final class Group extends TreeNode<View<T>> {
        private final int first;
        private final int size;

        Group(@Nullable TreeNode<?> above, int first, View<T> initial) {
            super(above, initial);
            this.first = first;
            size = initial.size();
        }

        @Override
        protected View<T> gather(View<T> current) {
            Object[] values = new Object[size];
            for (int i = 0; i < values.length; i++) {
                values[i] = slots.get(first + i);
            }
            return summarized(View.ofValues(values));
        }
    }

    /** A node whose sources are nodes. */
    private final class Inner extends TreeNode<View<T>> {
        /** Filled while the snapshot is constructed, and constant afterwards. */
        private final TreeNode<?>[] children;

        Inner(@Nullable TreeNode<?> above, View.Branch<T> initial) {
            super(above, initial);
            children = new TreeNode<?>[initial.partCount()];
        }

        @Override
        protected View<T> gather(View<T> current) {
            View<?>[] parts = new View<?>[children.length];
            for (int i = 0; i < parts.length; i++) {
                parts[i] = (View<?>) children[i].loadLinked();
            }
            return summarized(View.ofParts(parts));
        }
    }
}
