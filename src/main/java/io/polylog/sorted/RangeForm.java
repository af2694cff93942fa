package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The serialization proxy of a range, which is all the state of a map, a set or a view. Version 1 is the version as a
 * byte, the tree, whether the range ascends, and for its start and its end a key or null and whether that is included.
 *
 * <p>The proxies stand for the range and the tree, and not for the map. So a value may refer to its own map or to a
 * view of it, and a map and its views that are written to one stream still share their entries when they are read.
 */
final class RangeForm implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int VERSION = 1;

    private transient Range<?, ?> range;

    /** The range's tree, or a proxy that writes only a part of it. */
    private final transient Serializable tree;

    RangeForm(Range<?, ?> range, Serializable tree) {
        this.range = range;
        this.tree = tree;
    }

    /** Writes a snapshot as a range of a tree that has just its entries. */
    static void writeSnapshot(ObjectOutputStream out, Range<?, ?> range, boolean withValues) throws IOException {
        out.writeObject(new RangeForm(range, new TreeForm(range, withValues)));
    }

    /** Takes a snapshot of what it reads, so that nothing else in the stream can change that. */
    @SuppressWarnings("unchecked")
    static <K, V> Range<K, V> readSnapshot(ObjectInputStream in) throws IOException, ClassNotFoundException {
        if (in.readObject() instanceof Range<?, ?> read) {
            // Not an excerpt, which would compare keys that may still lack their fields.
            return (Range<K, V>) read.of(read.tree.snapshot());
        }
        throw new InvalidObjectException("a snapshot has no contents");
    }

    static void requirePresent(@Nullable Range<?, ?> range) throws InvalidObjectException {
        if (range == null) {
            throw new InvalidObjectException("a sorted map or set has no contents");
        }
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeByte(VERSION);
        out.writeObject(tree);
        out.writeBoolean(range.forward == Side.RIGHT);
        for (Bound bound : List.of(range.start, range.end)) {
            out.writeObject(bound.key());
            out.writeBoolean(bound.inclusive());
        }
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        TreeForm.readVersion(in, VERSION);
        Tree whole = TreeForm.readTree(in);
        Side forward = in.readBoolean() ? Side.RIGHT : Side.LEFT;
        range = new Range<>(whole, readBound(in), readBound(in), forward);
        TreeForm.checkAtTheEnd(in, () -> checkBounds(range));
    }

    /** Throws unless the bounds are in order, and can be compared with the keys. */
    static void checkBounds(Range<?, ?> range) {
        range.between(range.start, range.end);
        Map.Entry<?, ?> first = new Range<>(range.tree).first();
        for (Bound bound : List.of(range.start, range.end)) {
            if (first != null && bound.key() != null) {
                int unused = range.tree.order.compare(bound.key(), first.getKey());
            }
        }
    }

    private static Bound readBound(ObjectInputStream in) throws IOException, ClassNotFoundException {
        return new Bound(in.readObject(), in.readBoolean());
    }

    private Object readResolve() {
        return range;
    }
}
