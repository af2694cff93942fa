package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** One SCX, described so that any thread can complete it. No step allocates, so none can fail for lack of memory. */
final class Scx {
    /*
     * An SCX freezes its nodes from the top down, each by a CAS from open to its link, and checks that they hold what
     * was loaded. One CAS then decides the outcome. If it commits, it swings one pointer and makes the nodes that this
     * unlinks final. Either way it opens all others again, so a finished SCX is garbage.
     *
     * The paper's SCX leaves its record in each node as a version number. A leaf has no room for one, as its one field
     * holds its entries, so here a node returns to the very state that it had. The contents are the version instead:
     * neither a run nor a child ever comes back. The price is that a slow helper may freeze a node once more after the
     * outcome is decided. That changes no outcome, and whoever meets such a link opens the node again.
     */

    private static final VarHandle OUTCOME = Fields.handle(MethodHandles.lookup(), "outcome", int.class);
    private static final int UNDECIDED = 0;
    private static final int COMMITTED = 1;
    private static final int ABORTED = 2;

    private static final Apart<Boolean> HELP = new Apart<>(MethodHandles.lookup(), "help", boolean.class);

    /** The paper's V, parents before children. */
    private final Link links;

    private final Branch parent;
    private final Side side;
    private final Node old;
    private final Node fresh;
    private volatile int outcome;

    private Scx(Link links, Branch parent, Side side, Node old, Node fresh) {
        this.links = links;
        this.parent = parent;
        this.side = side;
        this.old = old;
        this.fresh = fresh;
    }

    /** Puts {@code fresh} in the place of {@code old} if all the links hold, and tells whether it did. */
    static boolean run(Link links, Branch parent, Side side, Node old, Node fresh) {
        Scx scx = new Scx(links, parent, side, old, fresh);
        for (Link link = links; link != null; link = link.next) {
            link.scx = scx;
        }
        return HELP.call(scx);
    }

    boolean help() {
        Link link = links;
        while (link != null && outcome == UNDECIDED && link.freeze()) {
            link = link.next;
        }
        OUTCOME.compareAndSet(this, UNDECIDED, link == null ? COMMITTED : ABORTED);
        return finish();
    }

    private boolean finish() {
        boolean committed = outcome == COMMITTED;
        if (committed) {
            for (Link link = links; link != null; link = link.next) {
                link.retireIfShared();
            }
            // Linearization point, for the first helper to get here.
            parent.swing(side, old, fresh);
        }
        for (Link link = links; link != null; link = link.next) {
            link.release(committed);
        }
        return committed;
    }

    /** The result of an LLX, and then the state of the node while it is frozen. The first freeze publishes it. */
    static final class Link extends Seal {
        final Node node;

        /** The node's state at the LLX: open, or for a node of an older generation its seal. */
        private final @Nullable Object loaded;

        /** A leaf has {@link Leaf#NONE} for both. */
        final Node left;

        final Node right;

        @Nullable
        Link next;

        /** The node's state after a commit, if it is in the paper's R. */
        @Nullable
        Seal end;

        private @Nullable Scx scx;

        Link(Node node) {
            this(node, node instanceof Leaf leaf ? leaf.coldState() : node.state());
        }

        private Link(Node node, @Nullable Object state) {
            super(state == null ? Run.EMPTY : Leaf.runOf(state));
            this.node = node;
            loaded = state;
            left = node instanceof Branch branch ? branch.left() : Leaf.NONE;
            right = node instanceof Branch branch ? branch.right() : Leaf.NONE;
        }

        Node child(Side side) {
            return side == Side.LEFT ? left : right;
        }

        /** Tells whether the node was sealed. An SCX does not freeze it then. */
        boolean isConstant() {
            return loaded instanceof Seal;
        }

        /** VLX: tells whether the node is as it was loaded, and so has been all along. */
        boolean holds() {
            return isConstant() || (hasSameChildren() && node.state() == loaded);
        }

        void help() {
            if (scx != null) {
                HELP.call(scx);
            }
        }

        private boolean hasSameChildren() {
            return !(node instanceof Branch branch) || (branch.left() == left && branch.right() == right);
        }

        /** The freezing CAS. Returns whether the node is now frozen, by this thread or another, and as loaded. */
        private boolean freeze() {
            while (!isConstant() && !node.compareAndSet(loaded, this)) {
                Object seen = node.state();
                if (seen == this) {
                    break;
                }
                // Only a live rival or a change may abort us. Otherwise slow helpers could do so by turns, for ever.
                if (seen instanceof Link other && other.scx != null && other.scx.outcome != UNDECIDED) {
                    HELP.call(other.scx);
                } else if (seen != loaded) {
                    return false;
                }
            }
            return hasSameChildren();
        }

        /** Tells the cursors on a shared leaf that it is about to be replaced. */
        private void retireIfShared() {
            if (isConstant() && end != null) {
                node.compareAndSet(loaded, end);
            }
        }

        private void release(boolean committed) {
            if (!isConstant()) {
                node.compareAndSet(this, committed && end != null ? end : loaded);
            }
        }
    }
}
