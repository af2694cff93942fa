package io.polylog.cluster;

import java.util.function.Consumer;

/**
 * Carries byte arrays between named members.
 *
 * <p>Little is asked of it: it may lose, delay, reorder and duplicate messages, and may hand one to the wrong member.
 * A call completes if some of its repeated messages, and the replies to them, get through to a majority. All methods
 * must be thread-safe.
 *
 * <pre>{@code
 * // Members in one JVM, for an application's own tests.
 * record Direct(String self, Map<String, Consumer<byte[]>> receivers) implements Transport {
 *     public void listen(Consumer<byte[]> receiver) { receivers.put(self, receiver); }
 *     public void send(String member, byte[] message) { receivers.getOrDefault(member, lost -> {}).accept(message); }
 *     public void close() { receivers.remove(self); }
 * }
 * }</pre>
 */
public interface Transport {
    /**
     * Returns the name of the member at this end. It does not block.
     *
     * @return a name that never changes
     */
    String self();

    /**
     * Starts to deliver incoming messages. It is called once, before any {@link #send}, and does not block.
     *
     * @param receiver takes each whole message, on any number of threads; it may call {@code send}, and it neither
     *     changes nor keeps the array
     */
    void listen(Consumer<byte[]> receiver);

    /**
     * Sends a message to another member, or drops it. It should not block, since a timeout cannot cut it short. An
     * exception counts as a lost message.
     *
     * @param member the name of the recipient
     * @param message the bytes, which the transport may keep
     */
    void send(String member, byte[] message);

    /** Stops delivering messages. It is called once, when the member is closed, and may block. */
    void close();
}
