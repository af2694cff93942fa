package io.polylog.sorted;

import io.polylog.cell.DataRecord.Side;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The serialization proxy of a range, which is all the state of a map, a set or a view. Version 1 is the version as a
 * byte, the tree, whether the range ascends, and for its start and its end a key or null and whether that is included.
 *
 * <p>The proxies stand for the range and the tree, and not for the map. So a value may refer to its own map, and a map
 * and its views that are written to one stream still share their entries when they are read.
 */
final class RangeForm implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int VERSION = 1;

    private transient Range<?, ?> range;

    RangeForm(Range<?, ?> range) {
        this.range = range;
    }

    static void requirePresent(@Nullable Range<?, ?> range) throws InvalidObjectException {
        if (range == null) {
            throw new InvalidObjectException("a sorted map or set has no contents");
        }
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeByte(VERSION);
        out.writeObject(range.tree);
        out.writeBoolean(range.forward == Side.RIGHT);
        for (Bound bound : List.of(range.start, range.end)) {
            out.writeObject(bound.key());
            out.writeBoolean(bound.inclusive());
        }
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        TreeForm.readVersion(in, VERSION);
        if (!(in.readObject() instanceof Tree tree)) {
            throw new InvalidObjectException("a view has no map, or is reached through an entry of its own map");
        }
        Range<?, ?> whole = new Range<>(tree, Bound.NONE, Bound.NONE, in.readBoolean() ? Side.RIGHT : Side.LEFT);
        try {
            range = whole.between(readBound(in), readBound(in));
        } catch (ClassCastException | IllegalArgumentException e) {
            throw TreeForm.invalid(e);
        }
    }

    private static Bound readBound(ObjectInputStream in) throws IOException, ClassNotFoundException {
        return new Bound(in.readObject(), in.readBoolean());
    }

    private Object readResolve() {
        return range;
    }
}
