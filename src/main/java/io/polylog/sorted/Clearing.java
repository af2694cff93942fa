package io.polylog.sorted;

/** Empties a whole tree with one SCX, which saves the rebalancing after each leaf. */
final class Clearing {
    /*
     * A snapshot makes the tree a constant, and counting it seals every node, so no update in progress can still land
     * there. Any later update gives the live tree another root. So if the SCX finds the same root, it removes exactly
     * what was counted.
     */

    private Clearing() {}

    /** Tells whether it has emptied the tree. Fails beside another update, and does not try for a single leaf. */
    static boolean attempt(Tree tree) {
        if (tree.entry().left() instanceof Leaf) {
            return false;
        }
        Tree doomed = tree.snapshot();
        long size = Ranks.size(new Range<>(doomed));
        Node root = doomed.entry().left();
        Branch entry = tree.openEntry();
        TreeUpdate update = new TreeUpdate(entry.generation);
        if (!update.replace(entry, root, update.leaf(1, Run.EMPTY))) {
            return false;
        }
        tree.addToSize(-size);
        retire(root);
        return true;
    }

    /** Tells the cursors on these leaves that they have gone. Until then those see the map as it was at the SCX. */
    private static void retire(Node node) {
        if (node instanceof Branch branch) {
            retire(branch.left());
            retire(branch.right());
        } else {
            Object sealed = node.state();
            node.compareAndSet(sealed, new Seal.Tombstone(Leaf.runOf(sealed), null));
        }
    }
}
