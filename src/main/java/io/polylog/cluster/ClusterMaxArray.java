package io.polylog.cluster;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Two max registers, both at first 0, that any member of a cluster can write one at a time and read together. It is
 * linearizable and thread-safe; {@link ClusterMember} says how a call can fail.
 *
 * <p>Among n members a call takes O(log n) round trips if each write adds at most a constant to its side, and
 * O(n log n) at worst for any values.
 *
 * <pre>{@code
 * ClusterMaxArray offsets = member.maxArray("offsets");
 * offsets.writeLeft(12);
 * offsets.writeRight(9);
 * ClusterMaxArray.Maxima both = offsets.scan();
 * long lag = both.left() - both.right(); // 3
 * }</pre>
 */
public final class ClusterMaxArray {
    /**
     * What the two sides held at one instant, as in {@code long left = array.scan().left()}.
     *
     * @param left the greatest value written to the left side, or 0
     * @param right the greatest value written to the right side, or 0
     */
    public record Maxima(long left, long right) {}

    private final Endpoint endpoint;
    private final String name;
    private final MaxArray array;

    /** Guards the array. Fair, so that no call times out behind later ones. */
    private final Lock turn = new ReentrantLock(true);

    ClusterMaxArray(Endpoint endpoint, String name) {
        int members = endpoint.roster.size();
        this.endpoint = endpoint;
        this.name = name;
        // A snapshot's nodes are numbered from 1.
        this.array = new MaxArray("0/" + name, endpoint.roster.self, 0, members, members);
    }

    /**
     * Atomically raises the left side to a value, unless it is already as high.
     *
     * <p>Blocking: it waits for majorities and for this member's earlier calls. Its cost is the class's.
     *
     * @param value the value
     * @throws IllegalArgumentException if the value is negative
     * @throws NoQuorumException on a timeout; the write may still take effect
     */
    public void writeLeft(long value) {
        write(MaxArray.LEFT, Version.of(value));
    }

    /**
     * Atomically raises the right side to a value, unless it is already as high.
     *
     * <p>Blocking: it waits for majorities and for this member's earlier calls. Its cost is the class's.
     *
     * @param value the value
     * @throws IllegalArgumentException if the value is negative
     * @throws NoQuorumException on a timeout; the write may still take effect
     */
    public void writeRight(long value) {
        write(MaxArray.RIGHT, Version.of(value));
    }

    /**
     * Atomically reads both sides.
     *
     * <p>Blocking: it waits for majorities and for this member's earlier calls. Its cost is the class's.
     *
     * @return the two maxima
     * @throws NoQuorumException on a timeout
     */
    public Maxima scan() {
        Call call = Call.reading(endpoint, "scan of max array " + name);
        Version.Pair pair = call.inTurn(turn, () -> array.read(call));
        return new Maxima(pair.left().number(), pair.right().number());
    }

    private void write(int side, Version value) {
        Call call = Call.writing(endpoint, "write of max array " + name);
        call.inTurn(turn, () -> array.write(call, side, value));
    }
}
