package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.sorted.Scx.Link;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * One attempt of the tree-update template of Brown, Ellen and Ruppert: read a connected piece of the tree, build fresh
 * nodes in its place, and swing one pointer to them.
 *
 * <p>The first touch of a node is its LLX. Each node must be a child of one touched before, or the parent of the
 * topmost. A branch of an older generation is sealed instead, and is then a constant on which nothing need depend.
 *
 * <p>A failure is remembered, and reported at the end. Until then reads go on, so the caller's code is one straight
 * line.
 */
final class TreeUpdate {
    private static final Apart<Link> LOAD_LINKED =
            new Apart<>(MethodHandles.lookup(), "loadLinked", Link.class, Node.class);

    private final Object generation;
    private @Nullable Link first;
    private @Nullable Link last;
    private boolean failed;

    TreeUpdate(Object generation) {
        this.generation = generation;
    }

    boolean isEmpty() {
        return first == null;
    }

    /** Returns a child of {@code branch}, and makes this attempt depend on that branch. */
    Node child(Branch branch, Side side) {
        return link(branch).child(side);
    }

    /** Returns the entries of {@code leaf}, and makes this attempt depend on them. */
    Object[] run(Leaf leaf) {
        return link(leaf).run;
    }

    /** Returns the side on which {@code parent} holds {@code child}. If it does not, fails and returns null. */
    @Nullable
    Side expect(Branch parent, Node child) {
        return sideOf(link(parent), child);
    }

    /** Declares that this update unlinks {@code node}, and returns what was loaded from it. */
    Link remove(Node node) {
        Link link = link(node);
        link.end = node instanceof Leaf ? new Seal.Tombstone(link.run) : Seal.OF_REMOVED_BRANCH;
        return link;
    }

    /** Returns the side on which a linked branch holds {@code child}. If it does not, fails and returns null. */
    @Nullable
    Side sideOf(Link parent, Node child) {
        failed |= parent.left != child && parent.right != child;
        return failed ? null : parent.left == child ? Side.LEFT : Side.RIGHT;
    }

    Leaf leaf(int weight, Object[] run) {
        return new Leaf(generation, weight, run);
    }

    /** Returns a fresh branch with {@code near} on the given side. */
    Branch branch(Object key, long prefix, int weight, Side side, Node near, Node far) {
        boolean left = side == Side.LEFT;
        return new Branch(generation, key, prefix, weight, left ? near : far, left ? far : near);
    }

    /** Returns a copy of a linked node, with the given weight and, unless it is a leaf, the given children. */
    Node copy(Link old, int weight, Side side, Node near, Node far) {
        return old.node instanceof Branch branch
                ? branch(branch.key, branch.prefix, weight, side, near, far)
                : leaf(weight, old.run).inheritNewest((Leaf) old.node, 0);
    }

    /**
     * Removes the nodes from {@code top} down to its outermost leaf on one side, and returns their copy. The top gets
     * the given weight, and the leaf the given entries, or with null its own.
     */
    Node copySpine(Node top, int weight, Side side, Object @Nullable [] run) {
        Link old = remove(top);
        if (top instanceof Leaf) {
            return run == null ? copy(old, weight, side, old.left, old.right) : leaf(weight, run);
        }
        Node near = old.child(side);
        return copy(old, weight, side, copySpine(near, near.weight, side, run), old.child(side.opposite()));
    }

    /** VLX: tells whether all that this attempt has read was in the tree at one instant. */
    boolean validate() {
        for (Link link = first; link != null && !failed; link = link.next) {
            failed = !link.holds();
        }
        return !failed;
    }

    /** SCX: puts {@code fresh} in the place of {@code old}, if nothing that this attempt has read has changed. */
    boolean replace(Branch parent, Node old, Node fresh) {
        Side side = expect(parent, old);
        return side != null && first != null && Scx.run(first, parent, side, old, fresh);
    }

    private Link link(Node node) {
        return LOAD_LINKED.call(this, node);
    }

    /** LLX, unless it has been done. */
    Link loadLinked(Node node) {
        for (Link link = first; link != null; link = link.next) {
            if (link.node == node) {
                return link;
            }
        }
        node.enter(generation);
        Link link = new Link(node);
        if (node.generation == generation && link.isConstant()) {
            // Frozen, removed, or sealed since a snapshot. If it is frozen, the next attempt must find that done.
            boolean unused = node.isOpen();
            failed = true;
        }
        if (!failed && (node instanceof Leaf || !link.isConstant())) {
            add(link);
        }
        return link;
    }

    /**
     * Keeps parents before children, so that of any SCXs that overlap the lowest gets through. A shared leaf is not
     * frozen, and its parent may not be listed, so what follows it goes before it.
     */
    private void add(Link link) {
        if (first == null || last == null) {
            first = link;
            last = link;
        } else if (first.isConstant() || link.left == first.node || link.right == first.node) {
            link.next = first;
            first = link;
        } else {
            last.next = link;
            last = link;
        }
    }
}
