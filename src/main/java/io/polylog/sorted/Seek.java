package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.TreeUpdate;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One operation on the first entry between two bounds, in the direction {@code toward}. */
final class Seek<K, V> {
    /*
     * If the leaf of the start has an entry beyond the start, that is the first: a nearer key could enter only by
     * replacing this leaf. So a query is linearized like Find, and a removal is an ordinary one. Otherwise the first
     * entry is in the next leaf, and a nearer key could enter through either. Then a query validates the way between
     * the two leaves with VLX, and a removal makes its SCX depend on it.
     */

    private final Tree tree;
    private final Bound start;
    private final Bound end;
    private final Side toward;

    private int index;

    /** What makes the leaf that {@link #locate} found the next one, or null if it is the leaf of the start. */
    private @Nullable TreeUpdate<Node> crossing;

    Seek(Tree tree, Bound start, Bound end, Side toward) {
        this.tree = tree;
        this.start = start;
        this.end = end;
        this.toward = toward;
    }

    /** Returns the entry, or null if there is none. */
    Map.@Nullable Entry<K, V> peek() {
        Leaf leaf = locateFirst(newPath());
        return leaf != null && isInRange(leaf) ? entry(leaf) : null;
    }

    /** Removes and returns the entry, or returns null if there is none. */
    Map.@Nullable Entry<K, V> poll() {
        Path path = newPath();
        for (Leaf leaf = locateFirst(path); leaf != null && isInRange(leaf); leaf = locate(path)) {
            Map.Entry<K, V> entry = entry(leaf);
            if (tryRemove(path, leaf, index)) {
                return entry;
            }
        }
        return null;
    }

    /** Going right, removes the entry and those after it in its leaf and range. Returns the last key, or null if none. */
    @Nullable
    Object pollRun() {
        Path path = newPath();
        for (Leaf leaf = locate(path); leaf != null && isInRange(leaf); leaf = locate(path)) {
            int last = Math.max(index, leaf.firstOfLikelyAll(tree.order, end, Side.LEFT));
            if (tryRemove(path, leaf, last)) {
                return leaf.key(last);
            }
        }
        return null;
    }

    /** As {@link #locate}, but with no stack unless the entry is in the next leaf. */
    private @Nullable Leaf locateFirst(Path path) {
        Leaf near = path.firstSearch();
        index = near.first(tree.order, start, toward);
        return near.has(index) ? near : locate(path);
    }

    /** Returns the leaf of the first entry beyond the start and sets its index, or returns null if there is none. */
    private @Nullable Leaf locate(Path path) {
        while (true) {
            Leaf near = path.search();
            index = near.first(tree.order, start, toward);
            if (near.has(index)) {
                crossing = null;
                return near;
            }
            TreeUpdate<Node> way = new TreeUpdate<>();
            Leaf next = path.cross(near, toward, way);
            if (next == null) {
                return null;
            }
            // Linearization point of a query.
            if (way.validate()) {
                crossing = way;
                index = next.edge(toward.opposite());
                return next;
            }
        }
    }

    private boolean tryRemove(Path path, Leaf leaf, int last) {
        Leaf rest = leaf.without(index, last + 1);
        return crossing == null ? tree.tryUpdate(path, leaf, rest) : tree.tryUpdate(path, leaf, rest, crossing);
    }

    private Path newPath() {
        return new Path(tree, start.key(), start.tie(toward));
    }

    private boolean isInRange(Leaf leaf) {
        return tree.order.admits(end, toward.opposite(), leaf.key(index));
    }

    @SuppressWarnings("unchecked")
    private Map.Entry<K, V> entry(Leaf leaf) {
        return new SimpleImmutableEntry<>((K) leaf.key(index), (V) leaf.value(index));
    }
}
