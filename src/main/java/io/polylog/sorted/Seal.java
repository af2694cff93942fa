package io.polylog.sorted;

import org.jspecify.annotations.Nullable;

/**
 * The state of a node that must not change. As it is, it means that a snapshot shares the node, which may well be in
 * the live tree too. See {@link Node} for the others.
 */
sealed class Seal permits Seal.Tombstone, Scx.Link {
    /** Any final branch: nobody needs to know why it is final. */
    static final Seal OF_BRANCH = new Seal(Run.EMPTY);

    /** What the leaf held when it was sealed. */
    final Object[] run;

    Seal(Object[] run) {
        this.run = run;
    }

    /** The state of a leaf that has left the live tree, or is about to. It leads to nothing newer. */
    static final class Tombstone extends Seal {
        /**
         * Its entries, less any that are known to have been removed together with it. Only {@link Clearing} writes
         * this later. A reader that races with that may see either array, and both are fit to search for.
         */
        Object[] survivors;

        Tombstone(Object[] run, Object @Nullable [] next) {
            super(run);
            survivors = next != null && next.length < run.length ? next : run;
        }
    }
}
