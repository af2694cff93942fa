package io.polylog.sorted;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Map;

/**
 * The serialization proxy of a tree. Version 1 is the version as a byte, the comparator or null, each key and its value
 * in ascending order, and null. Nothing of the tree's shape is written.
 */
final class TreeForm implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int VERSION = 1;

    private transient Tree tree;

    TreeForm(Tree tree) {
        this.tree = tree;
    }

    static void readVersion(ObjectInputStream in, int known) throws IOException {
        int version = in.readUnsignedByte();
        if (version != known) {
            throw new InvalidObjectException("unknown version " + version + " of the serialized form");
        }
    }

    static InvalidObjectException invalid(RuntimeException cause) {
        InvalidObjectException failure = new InvalidObjectException("not a valid sorted map or set: " + cause);
        failure.initCause(cause);
        return failure;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeByte(VERSION);
        out.writeObject(tree.order.comparator());
        for (Map.Entry<Object, Object> entry : new EntrySet<>(new Range<Object, Object>(tree))) {
            out.writeObject(entry.getKey());
            out.writeObject(entry.getValue());
        }
        out.writeObject(null);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        readVersion(in, VERSION);
        try {
            TreeBuilder builder = new TreeBuilder(new Order((Comparator<?>) in.readObject()), Tree.DEFAULT_CAPACITY);
            for (Object key = in.readObject(); key != null; key = in.readObject()) {
                builder.add(key, in.readObject());
            }
            tree = builder.build();
        } catch (ClassCastException | IllegalArgumentException | NullPointerException e) {
            throw invalid(e);
        }
    }

    private Object readResolve() {
        return tree;
    }
}
