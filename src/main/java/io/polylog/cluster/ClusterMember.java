package io.polylog.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One of a fixed set of processes that share named snapshots, max registers and max arrays. Every member keeps a
 * replica of every object in memory, whether or not it opens that object, and there is no leader. A member starts no
 * thread of its own.
 *
 * <p>The objects are always linearizable, and their calls complete while a majority of the members, the caller among
 * them, can reach each other. Otherwise a call throws:
 *
 * <ul>
 *   <li>{@link NoQuorumException} if its time runs out;
 *   <li>{@link MemberRestartedException} if the cluster knew an earlier member of this name;
 *   <li>{@link java.util.concurrent.CancellationException} if its thread is interrupted, which stays interrupted;
 *   <li>{@link IllegalStateException} if this member is closed.
 * </ul>
 *
 * <p>A write that ends in one of these ways may still take effect. A restart goes unnoticed by a majority in which
 * nobody has heard of the earlier member, and such a majority can answer with stale values.
 *
 * <pre>{@code
 * try (JChannel channel = new JChannel("cluster.xml").name("b").connect("shop");
 *         ClusterMember member = ClusterMember.join(
 *                 new JGroupsTransport(channel), List.of("a", "b", "c"), Duration.ofSeconds(5))) {
 *     ClusterSnapshot<String> stages = member.snapshot("stages", Codec.utf8(), "idle");
 *     stages.update("running");
 *     System.out.println(stages.scan()); // [idle, running, idle]
 * }
 * }</pre>
 */
public final class ClusterMember implements AutoCloseable {
    private final Endpoint endpoint;

    // One of each name, since it holds counters that must not repeat.
    private final Map<String, SnapshotTree> snapshots = new ConcurrentHashMap<>();
    private final Map<String, ClusterMaxArray> maxArrays = new ConcurrentHashMap<>();

    private ClusterMember(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    /**
     * Starts a member, with an empty replica. It sends nothing and waits for no other member, so members may start in
     * any order. A member that has restarted learns so from its first call.
     *
     * @param transport this member's end of the network, which is closed with the member
     * @param members the names of all the members, 1 to 64, in the same order on each
     * @param timeout how long one call of an object may wait in all
     * @return the member, which serves the others until it is closed
     * @throws IllegalArgumentException if the timeout is not positive, if there are too many names, if a name is
     *     empty, repeated or over 255 bytes in UTF-8, or if the transport's name is not among them
     */
    public static ClusterMember join(Transport transport, List<String> members, Duration timeout) {
        return join(transport, members, timeout, Clock.SYSTEM);
    }

    static ClusterMember join(Transport transport, List<String> members, Duration timeout, Clock clock) {
        Endpoint endpoint = new Endpoint(
                requireNonNull(transport, "transport"),
                requireNonNull(members, "members"),
                requireNonNull(timeout, "timeout"),
                clock);
        transport.listen(endpoint::receive);
        return new ClusterMember(endpoint);
    }

    /**
     * Returns the names of all the members, up or not. Wait-free, O(1).
     *
     * @return an immutable list, in the order of a snapshot's components
     */
    public List<String> members() {
        return endpoint.roster.names;
    }

    /**
     * Returns this member's place in {@link #members}. Wait-free, O(1).
     *
     * @return the index of the component that this member updates
     */
    public int index() {
        return endpoint.roster.self;
    }

    /**
     * Opens a snapshot. Sends nothing, and blocks only behind a thread that is opening one too; O(n).
     *
     * @param name 1 to 255 bytes in UTF-8; the same name is the same snapshot, on every member
     * @param codec encodes the values, in the same way on every member
     * @param initial stands for a component that was never updated; it is not sent, so give each member the same
     * @param <T> the type of a component's value
     * @return the snapshot
     * @throws IllegalArgumentException if the name is empty or too long
     */
    public <T> ClusterSnapshot<T> snapshot(String name, Codec<T> codec, T initial) {
        SnapshotTree tree = snapshots.computeIfAbsent(checked(name), key -> new SnapshotTree(endpoint, key));
        return new ClusterSnapshot<>(endpoint.roster, tree, codec, initial);
    }

    /**
     * Opens a max register. Sends nothing; wait-free, O(1).
     *
     * @param name 1 to 255 bytes in UTF-8; the same name is the same max register, on every member
     * @return the max register
     * @throws IllegalArgumentException if the name is empty or too long
     */
    public ClusterMaxRegister maxRegister(String name) {
        return new ClusterMaxRegister(endpoint, checked(name));
    }

    /**
     * Opens a max array. Sends nothing, and blocks only behind a thread that is opening one too; O(n).
     *
     * @param name 1 to 255 bytes in UTF-8; the same name is the same max array, on every member
     * @return the max array
     * @throws IllegalArgumentException if the name is empty or too long
     */
    public ClusterMaxArray maxArray(String name) {
        return maxArrays.computeIfAbsent(checked(name), key -> new ClusterMaxArray(endpoint, key));
    }

    /**
     * Stops serving, ends the calls in progress and closes the transport. To the others this is a crash: the name
     * cannot join again. It blocks only if the transport does, and a second call does nothing.
     */
    @Override
    public void close() {
        endpoint.close();
    }

    private static String checked(String name) {
        return Wire.checkName(requireNonNull(name, "name"));
    }
}
