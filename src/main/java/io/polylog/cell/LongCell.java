package io.polylog.cell;

/**
 * A {@code long}, all 64 bits of it, with load-linked (LL), store-conditional (SC) and validate (VL).
 *
 * <p>Unlike a compare-and-set, an SC fails after <em>any</em> store since its LL, even one that restored the old value.
 * Unlike the hardware instruction, it fails for no other reason. A link is an object, so a thread may hold many, or
 * hand one to another thread.
 *
 * <pre>{@code
 * LongCell cell = new LongCell(20);
 * LongCell.Link link = cell.loadLinked();
 * boolean stored = cell.storeConditional(link, 2 * link.value() + 2); // true
 * }</pre>
 *
 * <p>Every method is atomic and wait-free, takes one step, and has volatile memory effects. A store allocates one small
 * object.
 */
public final class LongCell {
    private final FreshCell<Link> current;

    /**
     * Creates a cell.
     *
     * @param initial the first value
     */
    public LongCell(long initial) {
        current = new FreshCell<>(new Link(this, initial));
    }

    /**
     * Reads the value.
     *
     * @return the current value
     */
    public long read() {
        return current.loadLinked().value;
    }

    /**
     * Stores a value, which breaks every link even if the value is unchanged.
     *
     * @param value the new value
     */
    public void write(long value) {
        current.write(new Link(this, value));
    }

    /**
     * Reads the value and links to it.
     *
     * @return a link that holds until the next store
     */
    public Link loadLinked() {
        return current.loadLinked();
    }

    /**
     * Stores a value if the link still holds. Success breaks every link, this one included.
     *
     * @param link what {@link #loadLinked} returned
     * @param value the new value
     * @return whether the value was stored
     * @throws IllegalArgumentException if the link came from another cell
     */
    public boolean storeConditional(Link link, long value) {
        return current.storeConditional(own(link), new Link(this, value));
    }

    /**
     * Tells whether nothing was stored since the link was loaded.
     *
     * @param link what {@link #loadLinked} returned
     * @return whether the link still holds
     * @throws IllegalArgumentException if the link came from another cell
     */
    public boolean validate(Link link) {
        return current.validate(own(link));
    }

    /** Returns the string form of the current value. */
    @Override
    public String toString() {
        return String.valueOf(read());
    }

    private Link own(Link link) {
        if (link.cell != this) {
            throw new IllegalArgumentException("the link was loaded from another cell");
        }
        return link;
    }

    /**
     * The result of a load-linked: a value, and the right to replace it while no other store intervenes.
     */
    public static final class Link {
        private final LongCell cell;
        private final long value;

        private Link(LongCell cell, long value) {
            this.cell = cell;
            this.value = value;
        }

        /**
         * Returns the value that was loaded.
         *
         * @return the cell's value at the time of the load
         */
        public long value() {
            return value;
        }
    }
}
