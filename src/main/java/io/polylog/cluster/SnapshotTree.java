package io.polylog.cluster;

import io.polylog.cluster.Version.Component;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Section 6.5: the snapshot of Algorithm 5 over encoded values, as one member uses it. A view travels with the number
 * that indexes it in the paper, so there is no {@code view[]} to keep or to reclaim.
 */
final class SnapshotTree {
    private static final int ROOT_KEY = 0;

    /** A node above this member's leaf, and the side from which the member enters it. */
    private record Ancestor(MaxArray array, int side) {}

    private final Endpoint endpoint;
    private final String name;
    private final String rootBank;

    /** From the leaf's parent up to the root. */
    private final List<Ancestor> path = new ArrayList<>();

    /** Guards the count and the arrays. Fair, so that no update times out behind later ones. */
    private final Lock turn = new ReentrantLock(true);

    /** The updates begun. One that timed out keeps its number, which must never stand for two values. */
    private long count;

    SnapshotTree(Endpoint endpoint, String name) {
        this.endpoint = endpoint;
        this.name = name;
        this.rootBank = "root/" + name;
        int self = endpoint.roster.self;
        int first = 0;
        int end = endpoint.roster.size();
        while (end - first > 1) {
            // No two nodes split at the same member, so that names the node. The left side is never the smaller.
            int split = (first + end + 1) / 2;
            MaxArray array = new MaxArray(split + "/" + name, self, first, end, split - first);
            path.add(0, new Ancestor(array, self < split ? MaxArray.LEFT : MaxArray.RIGHT));
            if (self < split) {
                end = split;
            } else {
                first = split;
            }
        }
    }

    void update(byte[] value) {
        Call call = Call.writing(endpoint, "update of snapshot " + name);
        List<Component> view = List.of(new Component(endpoint.roster.self, ByteBuffer.wrap(value)));
        call.inTurn(turn, () -> propagate(call, new Version(++count, view)));
    }

    private Version propagate(Call call, Version leaf) {
        Version version = leaf;
        for (Ancestor ancestor : path) {
            version = ancestor.array().write(call, ancestor.side(), version).concatenate();
        }
        return new Registers(call, rootBank).update(ROOT_KEY, version);
    }

    List<Component> scan() {
        Call call = Call.reading(endpoint, "scan of snapshot " + name);
        return new Registers(call, rootBank).read(ROOT_KEY).view();
    }
}
