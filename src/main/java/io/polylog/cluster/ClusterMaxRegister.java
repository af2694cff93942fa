package io.polylog.cluster;

/**
 * The greatest number that any member of a cluster has written, at first 0. It is linearizable and thread-safe;
 * {@link ClusterMember} says how a call can fail.
 *
 * <pre>{@code
 * ClusterMaxRegister term = member.maxRegister("term");
 * term.write(7);
 * term.write(3);
 * long highest = term.read(); // 7, on every member
 * }</pre>
 */
public final class ClusterMaxRegister {
    private static final int KEY = 0;

    private final Endpoint endpoint;
    private final String name;
    private final String bank;

    ClusterMaxRegister(Endpoint endpoint, String name) {
        this.endpoint = endpoint;
        this.name = name;
        this.bank = "max/" + name;
    }

    /**
     * Atomically raises the register to a value, unless it is already as high.
     *
     * <p>Blocking: it waits for a majority. At most two round trips.
     *
     * @param value the value
     * @throws IllegalArgumentException if the value is negative
     * @throws NoQuorumException on a timeout; the write may still take effect
     */
    public void write(long value) {
        new Registers(Call.writing(endpoint, "write of max register " + name), bank).update(KEY, Version.of(value));
    }

    /**
     * Atomically reads the register.
     *
     * <p>Blocking: it waits for a majority. One round trip, or two if the replies differ.
     *
     * @return the greatest value written, or 0
     * @throws NoQuorumException on a timeout
     */
    public long read() {
        Call call = Call.reading(endpoint, "read of max register " + name);
        return new Registers(call, bank).read(KEY).number();
    }
}
