package io.polylog.sorted;

import io.polylog.cell.DataRecord;
import io.polylog.engine.TreeUpdate;

/** An internal node. Smaller keys than its routing key are on its left, and all others on its right. */
final class Branch extends DataRecord<Node> implements Node {
    /** Was a key of the map when a leaf split, and may have been removed since. */
    final Object key;

    /** At most the weighted height, which is logarithmic. As a short it lets a branch fit in 32 bytes. */
    private final short weight;

    Branch(Object key, int weight, Node left, Node right) {
        super(left, right);
        this.key = key;
        this.weight = (short) weight;
    }

    /** Returns a copy of any node with another weight, and has {@code update} remove the original. */
    static Node reweigh(TreeUpdate<Node> update, Node node, int weight) {
        if (node instanceof Branch branch) {
            update.remove(branch);
            return new Branch(branch.key, weight, update.child(branch, Side.LEFT), update.child(branch, Side.RIGHT));
        }
        return ((Leaf) node).withWeight(weight);
    }

    @Override
    public int weight() {
        return weight;
    }
}
