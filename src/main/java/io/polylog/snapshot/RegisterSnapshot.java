package io.polylog.snapshot;

import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A wait-free single-writer snapshot built from read/write registers, whose updates take O(log³ n) steps with high
 * probability. It is the construction of Aspnes and Censor-Hillel. {@link AtomicSnapshot} is much faster.
 *
 * <p>A component has one writer at a time, which need not always be the same thread. Any thread may scan. Memory does
 * not grow with use, even behind a stalled thread, but it is O(n³) bytes, and a bounded number of replaced values stay
 * reachable. Compare-and-set serves only to allocate: memory, and a component to its writer.
 *
 * <pre>{@code
 * Snapshot<String> stages = new RegisterSnapshot<>(3, "idle");
 * stages.update(1, "running");
 * List<String> view = stages.scan(); // [idle, running, idle]
 * }</pre>
 *
 * <p>What a thread did before an update happens before any scan that includes that update.
 *
 * @param <T> the type of a component's value
 */
public final class RegisterSnapshot<T> implements Snapshot<T> {
    /*
     * Algorithm 5. Each node of a binary tree over the components has a max array, which holds the latest versions of
     * its two children. A version's number counts the updates that its view includes. Reads of a max array are totally
     * ordered, so the sum of the two numbers identifies the concatenated view, and is its number one level up. The
     * root's versions go to a max register, which is what a scan reads.
     *
     *                [latest]                   UnboundedMaxRegister
     *                    |
     *              [left | right]               UnboundedMaxArray, for the processes below it
     *               /          \
     *       [left | right]   writer 2
     *        /         \
     *    writer 0    writer 1
     *
     * The paper looks views up by number in infinite arrays. Here they travel with their numbers, so the collector
     * frees them.
     */

    /** The largest number of components. Helping takes about 5n³ bytes, which is 10 MB at this size. */
    public static final int MAX_COMPONENTS = Helping.MAX_PROCESSES;

    private final List<Writer<T>> writers;
    private final UnboundedMaxRegister<Version<T>> latest;

    /** Null if there is only one component. */
    private final @Nullable Node<T> root;

    /**
     * Creates a snapshot.
     *
     * @param components the number of components
     * @param initial the first value of every component
     * @throws IllegalArgumentException if {@code components} is not from 1 to {@link #MAX_COMPONENTS}
     * @throws NullPointerException if {@code initial} is null
     */
    public RegisterSnapshot(int components, T initial) {
        this(components, initial, Parameters.PAPER);
    }

    RegisterSnapshot(int components, T initial, Parameters parameters) {
        if (components < 1 || components > MAX_COMPONENTS) {
            throw new IllegalArgumentException("components must be from 1 to " + MAX_COMPONENTS + ", but is "
                    + components + "; AtomicSnapshot has no upper limit");
        }
        Version<T> leaf = Version.ofValue(0, Objects.requireNonNull(initial, "initial"));
        writers = Stream.generate(Writer<T>::new).limit(components).toList();
        root = Node.over(components, leaf, parameters);
        latest = new UnboundedMaxRegister<>(
                components, parameters.registerBits(components), Version.uniform(components, leaf), parameters);
    }

    @Override
    public int components() {
        return writers.size();
    }

    /**
     * Replaces the value of one component. Updates of the same component must not overlap.
     *
     * <p>Atomic and wait-free: O(log³ n) steps with high probability, and polynomially many in n whatever the coins
     * say. If memory runs out midway, the update may still take effect, at the latest with the component's next one.
     *
     * @param component the index of the component, from 0
     * @param value the new value
     * @throws IllegalStateException if another thread is updating this component, in which case nothing changes
     * @throws IndexOutOfBoundsException if there is no such component
     * @throws NullPointerException if the value is null
     */
    @Override
    public void update(int component, T value) {
        Writer<T> writer = writers.get(Objects.checkIndex(component, writers.size()));
        Objects.requireNonNull(value, "value");
        if (!writer.tryClaim()) {
            throw new IllegalStateException("another thread is updating component " + component
                    + ": a RegisterSnapshot has one writer a component at a time");
        }
        try {
            // An update that died midway goes first. Its number may be in the registers, so it cannot be used again,
            // and skipped numbers could add up to a jump that they refuse.
            finishUpdate(component, writer);
            writer.unfinished = Version.ofValue(writer.count + 1, value);
            finishUpdate(component, writer);
        } finally {
            writer.claimed = false;
        }
    }

    /**
     * Reads all the components. Any thread may scan.
     *
     * <p>Atomic and wait-free: O(log n) reads. Once in polynomially many updates, a scan also has to find the current
     * epoch, in O(log u) steps for the u = 2⁶² updates that a snapshot can take. The list is a tree, whose {@code get}
     * takes O(log n).
     *
     * @return an immutable list of the components' values in index order, which later updates do not change
     */
    @Override
    public List<T> scan() {
        return latest.readAnonymously().view;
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

    private void finishUpdate(int component, Writer<T> writer) {
        Version<T> leaf = writer.unfinished;
        if (leaf != null) {
            latest.write(component, root == null ? leaf : root.propagate(component, leaf));
            writer.count = leaf.number;
            writer.unfinished = null;
        }
    }

    /** The view of a subtree, numbered by the updates that it includes. */
    private static final class Version<T> extends Numbered {
        final View<T> view;

        private Version(long number, View<T> view) {
            super(number);
            this.view = view;
        }

        static <T> Version<T> ofValue(long count, T value) {
            return new Version<>(count, View.ofValues(new Object[] {value}));
        }

        static <T> Version<T> concat(Version<T> left, Version<T> right) {
            return new Version<>(left.number + right.number, View.ofParts(new View<?>[] {left.view, right.view}));
        }

        /** Returns the first version of a subtree. */
        static <T> Version<T> uniform(int size, Version<T> leaf) {
            int leftSize = Node.leftSize(size);
            return size == 1 ? leaf : concat(uniform(leftSize, leaf), uniform(size - leftSize, leaf));
        }
    }

    /** An inner node. It numbers the components below it from 0, and they are the processes of its max array. */
    private record Node<T>(
            int split, @Nullable Node<T> left, @Nullable Node<T> right, UnboundedMaxArray<Version<T>> maxArray) {

        /** Returns the tree over so many components, or null for a leaf. */
        static <T> @Nullable Node<T> over(int size, Version<T> leaf, Parameters parameters) {
            if (size == 1) {
                return null;
            }
            int split = leftSize(size);
            Sides<Version<T>> initial = new Sides<>(Version.uniform(split, leaf), Version.uniform(size - split, leaf));
            return new Node<>(
                    split,
                    over(split, leaf, parameters),
                    over(size - split, leaf, parameters),
                    new UnboundedMaxArray<>(size, initial, parameters));
        }

        static int leftSize(int size) {
            return Integer.highestOneBit(size - 1);
        }

        /** Carries a leaf's version up to this node, and returns a version of this node that includes it. */
        Version<T> propagate(int process, Version<T> leaf) {
            boolean isRight = process >= split;
            Node<T> child = isRight ? right : left;
            Version<T> below = child == null ? leaf : child.propagate(isRight ? process - split : process, leaf);
            Sides<Version<T>> sides = maxArray.write(process, isRight, below);
            return Version.concat(sides.left(), sides.right());
        }
    }

    /**
     * The process of one component, which a thread plays while it holds the claim. Releasing and claiming are volatile,
     * so they hand over the process's plain state, here and in every register above it.
     */
    private static final class Writer<T> {
        private static final VarHandle CLAIMED = Fields.handle(MethodHandles.lookup(), "claimed", boolean.class);

        volatile boolean claimed;

        /** The number of finished updates. */
        long count;

        /** The update in progress, or one that an error cut short. */
        @Nullable
        Version<T> unfinished;

        boolean tryClaim() {
            return !claimed && CLAIMED.compareAndSet(this, false, true);
        }
    }
}
