package io.polylog.sorted;

import io.polylog.engine.Backoff;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * What one operation keeps between its attempts on a leaf. Most need only a plain search and one CAS. The rest get a
 * {@link Path}, which costs one more search, once.
 */
abstract class Attempts {
    private static final Apart<Boolean> TRY_RESHAPE =
            new Apart<>(MethodHandles.lookup(), "tryReshape", boolean.class, Object[].class);
    private static final Apart<Path> SEARCH = new Apart<>(MethodHandles.lookup(), "searchNow", Path.class);

    final Tree tree;

    /** The leaf of the last attempt, and what it held. */
    Leaf leaf;

    Object[] run;

    @Nullable
    Path path;

    private int failures;

    /** Begins at the leaf that a plain search has found, and with what was read from it. */
    Attempts(Tree tree, Leaf leaf, Object[] run) {
        this.tree = tree;
        this.leaf = leaf;
        this.run = run;
    }

    /** Starts the path that leads to this operation's leaf. */
    abstract Path newPath();

    /** Finds the leaf again, by backtracking from the second time on. Returns the path to it. */
    final Path search() {
        return SEARCH.call(this);
    }

    final Path searchNow() {
        if (path == null) {
            path = newPath();
        }
        leaf = path.search();
        return path;
    }

    /** One attempt to change the leaf from {@link #run} to {@code next}, which may be overfull or empty. */
    final boolean tryUpdate(Object[] next) {
        return tree.fitsInPlace(leaf, run, next) ? tree.tryInPlace(leaf, run, next) : TRY_RESHAPE.call(this, next);
    }

    final void pause() {
        Backoff.pause(failures++);
    }

    /** Follows a failed attempt: finds what has taken the leaf's place, if that has gone. */
    final void recover() {
        // The lowest node to which we can backtrack is the leaf itself.
        if (!tree.isCurrent(leaf) || !leaf.isOpen()) {
            search();
        }
    }

    final boolean tryReshape(Object[] next) {
        Leaf expected = leaf;
        Path way = search();
        return leaf == expected && new Reshaping(way, leaf, run, next, null).attempt();
    }
}
