package io.polylog.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A transport within one JVM, which delivers on the sender's thread. */
record Direct(String self, Map<String, Consumer<byte[]>> receivers) implements Transport {
    /** Starts the members m0, m1 and so on. */
    static List<ClusterMember> cluster(int size, Duration timeout) {
        Map<String, Consumer<byte[]>> receivers = new ConcurrentHashMap<>();
        List<String> names = IntStream.range(0, size).mapToObj(i -> "m" + i).toList();
        return names.stream()
                .map(name -> ClusterMember.join(new Direct(name, receivers), names, timeout))
                .toList();
    }

    @Override
    public void listen(Consumer<byte[]> receiver) {
        receivers.put(self, receiver);
    }

    @Override
    public void send(String member, byte[] message) {
        receivers.getOrDefault(member, lost -> {}).accept(message);
    }

    @Override
    public void close() {
        receivers.remove(self);
    }
}
