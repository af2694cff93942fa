package io.polylog.snapshot;

import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One of the paper's infinite arrays, of which only a window is in memory. It is a tree of switches over the indices:
 * an element is created on first use, and writing its index to the tree frees all lower ones for good. No element
 * refers to a later one, so a stalled thread pins no history. Each method takes O(depth) steps.
 */
final class Directory<E extends Numbered> {
    private final Switch<E> root = new Switch<>();
    private final int depth;
    private final LongFunction<E> factory;

    /** Creates an array of 2^depth elements. The factory makes the one whose number is its argument. */
    Directory(int depth, LongFunction<E> factory) {
        this.depth = depth;
        this.factory = factory;
        root.write(factory.apply(0), depth);
    }

    /** Returns an element, the same one to every caller, or null if it was retired. */
    @Nullable
    E get(long index) {
        Switch<E> leaf = root.leafOrNew(index, depth);
        if (leaf == null) {
            return null;
        }
        E element = leaf.value();
        return element != null ? element : leaf.install(factory.apply(index));
    }

    /** Retires every element below one that {@link #get} returned. */
    void retireBelow(E element) {
        root.write(element, depth);
    }

    /** Returns the lowest element that is not retired. Atomic. */
    E oldest() {
        return Objects.requireNonNull(root.read(depth));
    }
}
