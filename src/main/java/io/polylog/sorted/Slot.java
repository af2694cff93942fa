package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.OutOfLine;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** One operation's hold on the value of one key, with null for no entry: read it, then compare and set it. */
final class Slot<V> {
    @SuppressWarnings("FieldCanBeFinal") // See OutOfLine.
    private static MethodHandle retry = OutOfLine.method(MethodHandles.lookup(), "retry", boolean.class, Object.class);

    private final Tree tree;
    private final Object key;
    private final Path path;
    private Leaf leaf;
    private int index;

    /** Searches for the key. */
    Slot(Tree tree, Object key) {
        this.tree = tree;
        this.key = key;
        path = new Path(tree, key, Side.RIGHT);
        leaf = path.firstSearch();
        index = leaf.indexOf(tree.order, key);
    }

    /** Returns the value that the last search found. */
    @SuppressWarnings("unchecked")
    @Nullable
    V value() {
        return index < 0 ? null : (V) leaf.value(index);
    }

    /**
     * Stores {@code next} if the key still has {@link #value}, and otherwise updates that. Changes to other keys never
     * make it fail, so a caller's function runs again only for a race on its own key, and may itself update the map.
     */
    boolean compareAndSet(@Nullable V next) {
        try {
            return tryStore(next) || (boolean) retry.invokeExact(this, (Object) next);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    boolean retry(@Nullable V next) {
        V expected = value();
        do {
            leaf = path.search();
            index = leaf.indexOf(tree.order, key);
            if (value() != expected) {
                return false;
            }
        } while (!tryStore(next));
        return true;
    }

    /** Stores {@code next} whatever the value is, and returns what it was. */
    @Nullable
    V getAndSet(@Nullable V next) {
        while (true) {
            V previous = value();
            if (compareAndSet(next)) {
                return previous;
            }
        }
    }

    private boolean tryStore(@Nullable V next) {
        Leaf changed;
        if (index >= 0) {
            changed = next == null ? leaf.without(index, index + 1) : leaf.withValue(index, next);
        } else if (next == null) {
            return true;
        } else {
            if (leaf.size() == 0) {
                // The search had nothing to compare the key with. Refuse it now if it cannot be compared.
                int unused = tree.order.compare(key, key);
            }
            changed = leaf.withEntry(~index, key, next);
        }
        return tree.tryUpdate(path, leaf, changed);
    }
}
