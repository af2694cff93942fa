package io.polylog.cell;

import org.jspecify.annotations.Nullable;

/**
 * A reference with load-linked (LL), store-conditional (SC) and validate (VL).
 *
 * <p>Unlike a compare-and-set, an SC fails after <em>any</em> store since its LL, even one that restored the old value.
 * Unlike the hardware instruction, it fails for no other reason. A link is an object, so a thread may hold many, or
 * hand one to another thread.
 *
 * <pre>{@code
 * Cell<String> cell = new Cell<>("A");
 * Cell.Link<String> link = cell.loadLinked();
 * cell.write("B");
 * cell.write("A");
 * boolean stored = cell.storeConditional(link, "C"); // false
 * }</pre>
 *
 * <p>Every method is atomic and wait-free, takes one step, and has volatile memory effects. A store allocates one small
 * object.
 *
 * @param <V> the type of the value, which may be null
 */
public final class Cell<V extends @Nullable Object> {
    private final FreshCell<Link<V>> current;

    /**
     * Creates a cell.
     *
     * @param initial the first value
     */
    public Cell(V initial) {
        current = new FreshCell<>(new Link<>(this, initial));
    }

    /**
     * Reads the value.
     *
     * @return the current value
     */
    public V read() {
        return current.loadLinked().value;
    }

    /**
     * Stores a value, which breaks every link even if the value is unchanged.
     *
     * @param value the new value
     */
    public void write(V value) {
        current.write(new Link<>(this, value));
    }

    /**
     * Reads the value and links to it.
     *
     * @return a link that holds until the next store
     */
    public Link<V> loadLinked() {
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
    public boolean storeConditional(Link<V> link, V value) {
        return current.storeConditional(own(link), new Link<>(this, value));
    }

    /**
     * Tells whether nothing was stored since the link was loaded.
     *
     * @param link what {@link #loadLinked} returned
     * @return whether the link still holds
     * @throws IllegalArgumentException if the link came from another cell
     */
    public boolean validate(Link<V> link) {
        return current.validate(own(link));
    }

    /** Returns the string form of the current value. */
    @Override
    public String toString() {
        return String.valueOf(read());
    }

    private Link<V> own(Link<V> link) {
        if (link.cell != this) {
            throw new IllegalArgumentException("the link was loaded from another cell");
        }
        return link;
    }

    /**
     * The result of a load-linked: a value, and the right to replace it while no other store intervenes.
     *
     * @param <V> the type of the value
     */
    public static final class Link<V extends @Nullable Object> {
        private final Cell<V> cell;
        private final V value;

        private Link(Cell<V> cell, V value) {
            this.cell = cell;
            this.value = value;
        }

        /**
         * Returns the value that was loaded.
         *
         * @return the cell's value at the time of the load
         */
        public V value() {
            return value;
        }
    }
}
