package io.polylog.sorted;

import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** A node of the tree. A branch's children and a leaf's entries change in place; any other change makes a copy. */
abstract sealed class Node permits Branch, Leaf {
    /*
     * One field says who may change a node, and for a leaf it holds the entries too:
     *
     *                     an SCX freezes it          the SCX removes it
     *       open  ------------------------->  Link  -------------------->  Tombstone
     *        |    <-------------------------                                   ^
     *        |            the SCX ends                                         | a later generation copies or clears it
     *        +------------------------------------------------------------>  Seal
     *                     a later generation reads it
     *
     * Open is null for a branch, and the array of entries for a leaf. The three others are all seals, and carry that
     * array, so a reader never has to help. A node with a Seal or a Tombstone is final: its contents are a constant.
     * An open leaf may also hold an Overlay, from which it must go back to an array before it takes any other state.
     */

    private static final VarHandle STATE = Fields.handle(MethodHandles.lookup(), "state", Object.class);

    private static final Apart<@Nullable Void> SEAL = new Apart<>(MethodHandles.lookup(), "seal", void.class);

    /** The generation that made this node, and the only one that may change it. Compared by identity. */
    final Object generation;

    /** 0 for red, 1 for black, and more for overweight. A leaf is never red. */
    final short weight;

    private volatile @Nullable Object state;

    Node(Object generation, int weight) {
        this.generation = generation;
        this.weight = (short) weight;
    }

    /** Tells whether this node, as a child of {@code parent}, is overweight or the lower of two reds. */
    final boolean isViolationUnder(Branch parent) {
        return weight > 1 || (weight == 0 && parent.weight == 0);
    }

    final @Nullable Object state() {
        return state;
    }

    /** Tells whether this node is in its generation's tree and can change, after completing any SCX that holds it. */
    final boolean isOpen() {
        Object seen = state;
        while (seen instanceof Scx.Link link) {
            link.help();
            seen = state;
        }
        return !(seen instanceof Seal);
    }

    /** Must come before a search in {@code reader} looks into this node, and after it has done so for the parent. */
    final void enter(Object reader) {
        if (generation != reader) {
            Object seen = state;
            if (!(seen instanceof Seal) || seen instanceof Scx.Link) {
                SEAL.call(this);
            }
        }
    }

    /** Makes this node final. Only operations that began in its generation can delay that. */
    final void seal() {
        while (isOpen()) {
            Object seen = this instanceof Leaf leaf ? leaf.coldState() : state;
            if (!(seen instanceof Seal)) {
                compareAndSet(seen, seen == null ? Seal.OF_BRANCH : new Seal((Object[]) seen));
            }
        }
    }

    final boolean compareAndSet(@Nullable Object expected, @Nullable Object next) {
        return STATE.compareAndSet(this, expected, next);
    }

    /** For a constructor. Plain, since the CAS that links the node publishes it. */
    final void initialize(Object first) {
        STATE.set(this, first);
    }
}
