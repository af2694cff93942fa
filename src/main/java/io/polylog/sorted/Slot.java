package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** One operation's hold on the value of one key, with null for no entry: read it, then compare and set it. */
final class Slot<V> extends Attempts {
    private static final Apart<Slot<?>> FIND_TO_STORE =
            Apart.ofStatic(MethodHandles.lookup(), "findToStore", Slot.class, Tree.class, Object.class);
    private static final Apart<Slot<?>> FIND =
            Apart.ofStatic(MethodHandles.lookup(), "find", Slot.class, Tree.class, Object.class);
    private static final Apart<Boolean> STORE =
            new Apart<>(MethodHandles.lookup(), "store", boolean.class, Object.class);
    private static final Apart<Boolean> RETRY =
            new Apart<>(MethodHandles.lookup(), "retry", boolean.class, Object.class);

    private final Object key;
    private int index;
    private @Nullable Object value;
    private boolean takesAnyValue;

    /** The leaf's state if that was hot. Then {@link #run} serves only for its keys. */
    private @Nullable HotRun hot;

    /** Looks for the key in the leaf that a search has found for it. */
    private Slot(Tree tree, Leaf leaf, @Nullable Object state, Object key) {
        super(tree, leaf, Leaf.keysOf(state));
        this.key = key;
        locate(state);
    }

    /** Finds the slot of a key that may be new. */
    @SuppressWarnings("unchecked")
    static <V> Slot<V> toStore(Tree tree, Object key) {
        return (Slot<V>) FIND_TO_STORE.call(tree, key);
    }

    @SuppressWarnings("unchecked")
    static <V> Slot<V> toRemove(Tree tree, Object key) {
        return (Slot<V>) FIND.call(tree, key);
    }

    static Slot<?> findToStore(Tree tree, Object key) {
        Leaf leaf = tree.findToStore(key);
        return new Slot<>(tree, leaf, leaf.flatState(), key);
    }

    static Slot<?> find(Tree tree, Object key) {
        Leaf leaf = tree.find(key);
        return new Slot<>(tree, leaf, leaf.flatState(), key);
    }

    private void locate(@Nullable Object state) {
        hot = state instanceof HotRun seen ? seen : null;
        int guess = hot != null ? hot.favourite : tree.isAppending() ? Run.size(run) - 1 : Run.size(run) >>> 1;
        index = Run.indexOf(run, tree.order, key, guess);
        value = index < 0 ? null : hot != null ? hot.value(index) : Run.value(run, index);
    }

    @Override
    Path newPath() {
        return new Path(tree, key, Side.RIGHT);
    }

    /** Returns the value that the last search found. */
    @SuppressWarnings("unchecked")
    @Nullable
    V value() {
        return (V) value;
    }

    /**
     * Stores {@code next} if the key still has {@link #value}, and otherwise updates that. Changes to other keys never
     * make it fail, so a caller's function runs again only for a race on its own key, and may itself update the map.
     */
    boolean compareAndSet(@Nullable V next) {
        if (value == null && next == null) {
            return true;
        }
        return hot == null ? STORE.call(this, next) : tryStoreIn(hot, next) || RETRY.call(this, next);
    }

    /** Stores {@code next} whatever the value is, and returns what it was. */
    @Nullable
    V getAndSet(@Nullable V next) {
        takesAnyValue = true;
        compareAndSet(next);
        return value();
    }

    boolean store(@Nullable V next) {
        return tryCopy(next) || RETRY.call(this, next);
    }

    boolean retry(@Nullable V next) {
        V expected = value();
        do {
            // A pause after cooling would give the rivals time to heat the leaf again.
            boolean mustCool = hot != null && !canStoreIn(hot, next);
            if (!mustCool) {
                pause();
            }
            recover();
            Object state = mustCool ? leaf.coldState() : leaf.flatState();
            run = Leaf.keysOf(state);
            locate(state);
            if (value() != expected && !takesAnyValue) {
                return false;
            }
        } while ((value != null || next != null) && !(hot == null ? tryCopy(next) : tryStoreIn(hot, next)));
        return true;
    }

    private boolean canStoreIn(HotRun slots, @Nullable V next) {
        return value != null && next != null && tree.isCurrent(leaf) && !slots.isCooling();
    }

    private boolean tryStoreIn(HotRun slots, @Nullable V next) {
        return canStoreIn(slots, next) && slots.compareAndSet(index, value, next);
    }

    private boolean tryCopy(@Nullable V next) {
        Object[] changed;
        if (next == null) {
            changed = Run.without(run, index, index + 1);
        } else if (index >= 0) {
            changed = Run.withValue(run, index, next);
        } else {
            if (run.length == 0) {
                // The search had nothing to compare the key with. Refuse it now if it cannot be compared.
                int unused = tree.order.compare(key, key);
            }
            changed = Run.withEntry(run, ~index, key, next);
            leaf.noteInsertion(Run.size(run) - ~index);
        }
        return tryUpdate(changed);
    }
}
