package io.polylog.sorted;

/** Empties a whole tree with one SCX, which saves the rebalancing after each leaf. */
final class Clearing {
    /*
     * A snapshot makes the tree a constant, and counting it seals every node, so no update in progress can still land
     * there. Any later update gives the live tree another root. So if the SCX finds the same root, it removes exactly
     * what was counted.
     *
     * As in any SCX, the leaves get their tombstones before they go, so that no cursor can take one for live after
     * that. If the SCX fails, those only make cursors search, until the caller has removed the leaves one by one.
     */

    private Clearing() {}

    /** Tells whether it has emptied the tree. Fails beside another update, and does not try for a single leaf. */
    static boolean attempt(Tree tree) {
        if (tree.entry().left() instanceof Leaf || !hasRoomToSeal(tree)) {
            return false;
        }
        try {
            return replaceRoot(tree);
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    /** This way frees nothing until its end, and a program may be clearing the map because memory is short. */
    private static boolean hasRoomToSeal(Tree tree) {
        Runtime runtime = Runtime.getRuntime();
        long room = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
        return room > runtime.maxMemory() / 8 + Integer.BYTES * tree.size();
    }

    private static boolean replaceRoot(Tree tree) {
        Tree doomed = tree.snapshot();
        long size = Ranks.size(new Range<>(doomed));
        Node root = doomed.entry().left();
        retireLeaves(root);
        Branch entry = tree.openEntry();
        TreeUpdate update = new TreeUpdate(entry.generation);
        if (!update.replace(entry, root, update.leaf(1, Run.EMPTY))) {
            return false;
        }
        tree.addToSize(-size);
        return true;
    }

    private static void retireLeaves(Node node) {
        if (node instanceof Branch branch) {
            retireLeaves(branch.left());
            retireLeaves(branch.right());
        } else {
            Object sealed = node.state();
            node.compareAndSet(sealed, new Seal.Tombstone(Leaf.runOf(sealed)));
        }
    }
}
