package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** An internal node. Smaller keys than its routing key are on its left, and all others on its right. */
final class Branch extends Node {
    private static final VarHandle LEFT = Fields.handle(MethodHandles.lookup(), "left", Node.class);
    private static final VarHandle RIGHT = Fields.handle(MethodHandles.lookup(), "right", Node.class);
    private static final Object NO_KEY = new Object();

    /** The very object that is the first key on the right, for as long as this branch is in the tree. */
    final Object key;

    /** The key's {@link Prefix}. */
    final long prefix;

    /** Neither ever gets back a child that it held before. */
    private volatile Node left;

    private volatile Node right;

    /** The entries below, or 0 until a snapshot has counted them. A race is harmless: all write the same number. */
    int count;

    @SuppressWarnings("NullAway.Init") // Plain stores, since the CAS that links the node publishes it.
    Branch(Object generation, Object key, long prefix, int weight, Node left, Node right) {
        super(generation, weight);
        this.key = key;
        this.prefix = prefix;
        LEFT.set(this, left);
        RIGHT.set(this, right);
    }

    /** Returns the sentinel of a generation. Its left child is the root; it has no use for a key or a right child. */
    static Branch entry(Object generation, Node root) {
        return new Branch(generation, NO_KEY, Prefix.NONE, 1, root, Leaf.NONE);
    }

    boolean isEntry() {
        return key == NO_KEY;
    }

    /** Tells whether its own generation has removed this branch, after completing any SCX that holds it. */
    boolean isRemoved() {
        return state() != null && !isOpen() && state() == Seal.OF_REMOVED_BRANCH;
    }

    /** The root is always black. Changing its weight changes that of all paths alike. */
    int weightOfChild(int wanted) {
        return isEntry() ? 1 : wanted;
    }

    Node left() {
        return left;
    }

    Node right() {
        return right;
    }

    Node child(Side side) {
        return side == Side.LEFT ? left : right;
    }

    /** The update CAS of an SCX. Only the first helper's succeeds. */
    void swing(Side side, Node old, Node fresh) {
        if (side == Side.LEFT) {
            LEFT.compareAndSet(this, old, fresh);
        } else {
            RIGHT.compareAndSet(this, old, fresh);
        }
    }
}
