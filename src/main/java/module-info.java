import org.jspecify.annotations.NullMarked;

/** Concurrent objects whose worst case stays small under any contention. */
@NullMarked
module io.polylog {
    requires static transitive org.jspecify;

    exports io.polylog.cell;
}
