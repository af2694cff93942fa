package io.polylog.sorted;

/**
 * The state of a node that must not change. As it is, it means that a snapshot shares the node, which may well be in
 * the live tree too. See {@link Node} for the others.
 */
sealed class Seal permits Seal.Tombstone, Scx.Link {
    /** Any branch that a snapshot shares, or once shared. */
    static final Seal OF_BRANCH = new Seal(Run.EMPTY);

    /** Any branch that its own generation has removed. */
    static final Seal OF_REMOVED_BRANCH = new Seal(Run.EMPTY);

    /** What the leaf held when it was sealed. */
    final Object[] run;

    Seal(Object[] run) {
        this.run = run;
    }

    /** The state of a leaf that has left the live tree, or is about to. It leads to nothing newer. */
    static final class Tombstone extends Seal {
        Tombstone(Object[] run) {
            super(run);
        }
    }
}
