package io.polylog.engine;

import io.polylog.cell.DataRecord;
import io.polylog.cell.DataRecord.Link;
import io.polylog.cell.DataRecord.Side;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One attempt of the tree-update template of Brown, Ellen and Ruppert: read a connected piece of a binary tree from the
 * top down, build fresh nodes in its place, and swing one pointer to them.
 *
 * <p>The first touch of a node is its LLX, and fixes its place in the freezing order, so touch a parent before its
 * children. Leaves have nothing to freeze and need not be records: their parent stands for them.
 *
 * <p>A failure is remembered, and reported at the end. Until then {@link #child} answers from the live tree, so the
 * caller's code is one straight line.
 *
 * @param <N> the type of a child
 */
public final class TreeUpdate<N> {
    private final List<Link<N>> read = new ArrayList<>();
    private final List<Link<N>> removed = new ArrayList<>();
    private boolean failed;

    /** The whole template for the commonest update, which replaces a leaf. Returns whether it did. */
    public static <N> boolean replaceLeaf(DataRecord<N> parent, N leaf, N fresh) {
        Link<N> link = parent.loadLinked();
        if (link == null) {
            return false;
        }
        Side side = sideOf(link, leaf);
        return side != null && link.storeConditional(side, fresh);
    }

    /** Returns a child of {@code node}, and makes this attempt depend on that node. */
    public N child(DataRecord<N> node, Side side) {
        Link<N> link = link(node);
        return link == null ? node.get(side) : link.get(side);
    }

    /** Returns the side on which {@code parent} holds {@code child}. If it does not, fails and returns null. */
    public @Nullable Side expect(DataRecord<N> parent, N child) {
        Link<N> link = link(parent);
        Side side = link == null ? null : sideOf(link, child);
        failed |= side == null;
        return side;
    }

    /** Declares that this update unlinks {@code node}, which success then finalizes. */
    public void remove(DataRecord<N> node) {
        Link<N> link = link(node);
        if (link != null) {
            removed.add(link);
        }
    }

    /** VLX: tells whether all that this attempt has read was in the tree at one instant. */
    public boolean validate() {
        return !failed && DataRecord.validate(read);
    }

    /** SCX: puts {@code fresh} in the place of {@code old}, if nothing that this attempt has read has changed. */
    public boolean replace(DataRecord<N> parent, N old, N fresh) {
        Side side = expect(parent, old);
        Link<N> link = link(parent);
        return side != null && link != null && link.storeConditional(side, fresh, read, removed);
    }

    private @Nullable Link<N> link(DataRecord<N> node) {
        if (failed) {
            return null;
        }
        for (int i = read.size() - 1; i >= 0; i--) {
            if (read.get(i).source() == node) {
                return read.get(i);
            }
        }
        Link<N> link = node.loadLinked();
        if (link == null) {
            failed = true;
        } else {
            read.add(link);
        }
        return link;
    }

    private static <N> @Nullable Side sideOf(Link<N> link, N child) {
        if (link.get(Side.LEFT) == child) {
            return Side.LEFT;
        }
        return link.get(Side.RIGHT) == child ? Side.RIGHT : null;
    }
}
