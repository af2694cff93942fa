package io.polylog.twin;

/** Every way in which a drop-in may differ from its twin. A program steers round these, and round nothing else. */
enum Difference {
    /**
     * Once the entry that an iterator has read ahead is removed, the skip list's walks on through dead nodes and may
     * miss keys added later. So does {@code LinkedBlockingQueue}'s, if they lead to what was its last node. Ours see
     * them. All are weakly consistent.
     */
    ADDITIONS_AFTER_A_REMOVED_LOOKAHEAD,

    /**
     * An iterator goes on from the key that it has read ahead. The skip list needs that key as it was only when
     * descending. An ascending tree has no dead node to go on from, and needs the key if others have come or moved.
     */
    A_LOOKAHEAD_IS_STILL_COMPARED,

    /**
     * A {@code forEach} may or may not see what its own action does to the very next entry. The skip list's does on the
     * whole map, and does not on a view.
     */
    THE_NEXT_ENTRY_IN_FOR_EACH,

    /**
     * When the filter of a {@code removeIf} throws, {@code LinkedBlockingQueue} keeps up to 63 elements that it had
     * already matched. Ours has removed them, as the JDK's other queues have.
     */
    A_FILTER_THAT_THROWS;

    /** Marks the condition on which a program steers round this difference. */
    boolean arises(boolean condition) {
        return condition;
    }
}
