package io.polylog.engine;

import io.polylog.cell.FreshCell;
import org.jspecify.annotations.Nullable;

/**
 * A node whose value summarizes its sources, kept current by double refresh.
 *
 * <p>A refresh is LL, read the sources, combine, SC. If two in a row fail, the winner of the second race did its LL
 * after the first race was decided, so it read the sources after the loser began. Either way, whatever was in the
 * sources before {@link #propagate} is in the node after it. That holds only if <b>every</b> store to the node carries
 * what its sources held after the store's LL.
 *
 * @param <V> the immutable value of the node
 */
public abstract class TreeNode<V> extends FreshCell<V> {
    private final @Nullable TreeNode<?> above;

    /** Creates a node that is a source of {@code above}, or a root if that is null. */
    protected TreeNode(@Nullable TreeNode<?> above, V initial) {
        super(initial);
        this.above = above;
    }

    /**
     * Reads the sources and returns a fresh value that includes them, or {@code current} itself if it already does.
     * By the time that this runs, {@code current} may be stale; the result is then discarded.
     */
    protected abstract V gather(V current);

    /** Makes one attempt to bring this node up to date, and tells whether it is known to have done so. */
    public final boolean refresh() {
        V current = loadLinked();
        V next = gather(current);
        return next == current || storeConditional(current, next);
    }

    /** Carries whatever is in this node's sources to the root. Wait-free: at most two refreshes a level. */
    public final void propagate() {
        for (TreeNode<?> node = this; node != null; node = node.above) {
            if (!node.refresh()) {
                node.refresh();
            }
        }
    }
}
