package io.polylog.cluster;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Members named a, b, c and so on, at ports of 127.0.0.1. */
final class Loopback {
    /** Held, or it would forget its level. */
    private static final Logger JGROUPS_LOG = Logger.getLogger("org.jgroups");

    // Below the ports that a system gives to outgoing connections, one of which could take a stopped member's.
    private static final int FIRST_PORT = 10_000;
    private static final int PORT_LIMIT = 32_768;

    private Loopback() {}

    static InetSocketAddress address(int port) {
        try {
            return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
        } catch (UnknownHostException e) {
            throw new AssertionError(e);
        }
    }

    static List<Integer> freePorts(int count) throws IOException {
        List<ServerSocket> sockets = new ArrayList<>();
        for (int attempts = 0; sockets.size() < count; attempts++) {
            int port = ThreadLocalRandom.current().nextInt(FIRST_PORT, PORT_LIMIT);
            try {
                sockets.add(new ServerSocket(port, 1, address(0).getAddress()));
            } catch (BindException taken) {
                if (attempts > 10 * count) {
                    throw taken;
                }
            }
        }
        List<Integer> ports = sockets.stream().map(ServerSocket::getLocalPort).toList();
        for (ServerSocket socket : sockets) {
            socket.close();
        }
        return ports;
    }

    static String name(int index) {
        return Character.toString('a' + index);
    }

    static ClusterMember.Builder builder(int self, List<Integer> ports) {
        JGROUPS_LOG.setLevel(Level.WARNING);
        ClusterMember.Builder builder = ClusterMember.builder(name(self));
        for (int index = 0; index < ports.size(); index++) {
            builder.member(name(index), address(ports.get(index)));
        }
        return builder;
    }
}
