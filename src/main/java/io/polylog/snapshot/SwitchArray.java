package io.polylog.snapshot;

import org.jspecify.annotations.Nullable;

/**
 * The bounded 2-component max array. The left component is a tree of switches, and each of its nodes owns a max
 * register, {@code second}, for the right one. A scan drags the right component down the path to the left one's leaf,
 * so a scan that ends further right cannot have missed what one that ended further left has seen.
 */
final class SwitchArray<V extends Numbered> {
    private final Switch<V> root = new Switch<>();
    private final int depth;
    private final V zero;

    /** Creates an array whose components count {@code depth} bits, and read as {@code zero} until they are written. */
    SwitchArray(int depth, V zero) {
        this.depth = depth;
        this.zero = zero;
    }

    /** MaxUpdate of the left component. O(depth) steps. */
    void writeLeft(V value) {
        root.write(value, depth);
    }

    /**
     * MaxUpdate of the right component, with the scan that the erratum adds. Without it, an older scan that has passed
     * the root could miss this write and yet see a later one to the left. O(depth²) steps.
     */
    Sides<V> writeRightAndScan(V value) {
        root.secondOrNew().write(value, depth);
        return scan();
    }

    /** MaxScan. O(depth²) steps. */
    Sides<V> scan() {
        Switch<V> node = root;
        Switch<V> second = node.secondOrNew();
        for (int level = depth; level > 0; level--) {
            V dragged = second.read(depth);
            Switch<V> child = node.leftUnlessSet();
            if (child == null) {
                // Read again, after the switch: this covers whatever any scan that went left here has dragged along.
                dragged = second.read(depth);
                child = node.rightOrNew();
            }
            node = child;
            second = child.secondOrNew();
            if (dragged != null) {
                second.write(dragged, depth);
            }
        }
        return new Sides<>(orZero(node.value()), orZero(second.read(depth)));
    }

    private V orZero(@Nullable V value) {
        return value == null ? zero : value;
    }
}
